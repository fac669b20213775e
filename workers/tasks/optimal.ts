export const optimalTasks = {};
