// Headless Chromium, with a record of what each page asks for and complains of.
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

export function useBrowser(service) {
  let browser = null;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  });
  afterAll(() => browser?.close());

  return async function open(path: string, options = {}) {
    const context = await browser.newContext({ baseURL: service.url, ...options });
    onTestFinished(() => context.close());
    const page = await context.newPage();
    const [requests, complaints] = [[], []];
    page.on('request', (request) => requests.push(request.url()));
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    const response = await page.goto(path);
    return { page, response, requests, complaints };
  };
}

/** Runs in the page: texts in a drawing that overlap each other or leave it. */
export function crowdedTexts() {
  return [...document.querySelectorAll('svg')].flatMap((svg) => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll('text')].map((node) => [
      node.textContent,
      node.getBoundingClientRect(),
    ]);
    const overlap = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    return texts.flatMap(([text, box], i) => [
      ...(box.left < frame.left - 1 ||
      box.right > frame.right + 1 ||
      box.top < frame.top - 1 ||
      box.bottom > frame.bottom + 1
        ? [`${text} is cut off`]
        : []),
      ...texts
        .slice(0, i)
        .flatMap(([other, otherBox]) => (overlap(box, otherBox) ? [`${text} overlaps ${other}`] : [])),
    ]);
  });
}

/** What axe finds against WCAG 2.2 AA and its own best practices. A frame holds a page that is tested apart. */
export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    window.axe.run({ iframes: false, rules: { 'target-size': { enabled: true } } }),
  );
  return violations.map(
    ({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)} ${nodes[0].failureSummary}`,
  );
}

/** Waits until the workbench has every answer that it asked for. */
export async function settled(page) {
  const quiet = () => page.waitForFunction(() => !document.querySelector('[aria-busy=true], .waiting'));
  await quiet();
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 30))));
  await quiet();
}
