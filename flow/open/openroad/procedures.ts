import { renderTemplate, shippedTemplate, usersTemplate } from '../../tools/templates.js';

const templateName = (name: string): string => `openroad/lib/${name}.tcl`;

/** The named files of `flow/open/tcl/`, each after those that its `# Uses:` line names. */
export function withUsed(names: readonly string[], found: Set<string> = new Set()): string[] {
  for (const name of names) {
    if (found.has(name)) continue;
    const used = /^# Uses: (.+)$/m.exec(shippedTemplate(templateName(name)))?.[1].split(' ') ?? [];
    withUsed(used, found);
    found.add(name);
  }
  return [...found];
}

/**
 * A stage's procedures by their path in its folder, in the order in which it reads them. A user's
 * `openroad/lib/NAME.tcl.hbs` comes after all of the flow's, so it has to hold only what it changes.
 */
export function procedureScripts(
  names: readonly string[],
  templates: string | null | undefined,
): Map<string, (data: object) => string> {
  const all = withUsed(['common', 'edit', ...names, 'released']);
  const scripts = new Map<string, (data: object) => string>();
  for (const name of all) scripts.set(`lib/${name}.tcl`, () => shippedTemplate(templateName(name)));
  for (const name of all.filter((each) => usersTemplate(templateName(each), templates))) {
    scripts.set(`lib/own/${name}.tcl`, (data) => renderTemplate(templateName(name), data, templates));
  }
  return scripts;
}
