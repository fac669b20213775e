export const multiArmTasks = {};
