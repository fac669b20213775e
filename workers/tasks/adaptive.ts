export const adaptiveTasks = {};
