export const multiplicityTasks = {};
