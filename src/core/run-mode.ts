/** How this process was started, for logs. */
export const running: { mode: 'shell' | 'panel' | 'job' } = { mode: 'shell' };
