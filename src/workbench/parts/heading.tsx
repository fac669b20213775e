import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

/** The top of a page. Its title takes the focus when the page opens, as a page load would move it. */
export function Heading(props: {
  title: string;
  about?: ComponentChildren;
  children?: ComponentChildren;
}): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus({ preventScroll: true }), []);
  useEffect(() => {
    document.title = `${props.title} · trialbounds`;
  }, [props.title]);
  return (
    <div class="heading">
      <div class="titles">
        <h1 ref={heading} tabIndex={-1}>
          {props.title}
        </h1>
        {props.about && <p class="about">{props.about}</p>}
      </div>
      <div class="actions">{props.children}</div>
    </div>
  );
}
