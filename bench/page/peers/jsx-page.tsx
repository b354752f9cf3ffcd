// Built twice: with Hono's JSX runtime, and with React's.
import type { MenuGroup } from "../data.ts";
import type { Model } from "./model.ts";

export function Page({ user, menu, summary, members }: Model): JSX.Element {
  return (
    <html lang="en">
      <head>
        <title>Members</title>
      </head>
      <body>
        <header>Signed in as {user.name}</header>
        <nav className="way-menu" aria-label="Main">
          <div className="way-menu-blocks">
            {menu.map((group) => (
              <Branch key={group.id} group={group} level={2} />
            ))}
          </div>
        </nav>
        <main>
          <h1>Members</h1>
          <div id="summary">
            <p>
              {summary.count} members. The newest is {summary.newest}.
            </p>
          </div>
          <table>
            {members.map((member) => (
              <tr key={member.id}>
                <td>
                  <a href={`/members/${member.id}`}>{member.name}</a>
                </td>
                <td>{member.email}</td>
                <td className="amount">{member.balance}</td>
              </tr>
            ))}
          </table>
        </main>
      </body>
    </html>
  );
}

function Branch({ group, level }: { group: MenuGroup; level: number }): JSX.Element {
  const Heading = `h${level}` as "h2";
  return (
    <div id={group.id} className={level === 2 ? "way-menu-block" : "way-menu-sub"}>
      <Heading>{group.caption}</Heading>
      <ul>
        {group.pages.map((page) => (
          <li key={page.name}>
            <a href={page.path}>{page.caption}</a>
          </li>
        ))}
        {group.groups.map((inner) => (
          <li key={inner.id}>
            <Branch group={inner} level={level + 1} />
          </li>
        ))}
      </ul>
    </div>
  );
}
