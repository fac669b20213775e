export const delayedResponseTasks = {};
