import type { ReactNode } from 'react';
import ReactMarkdown, { type Components, type Options } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { TableScroll } from '../../../ui/DataTable.tsx';

export interface MarkdownProps {
  text: string;
  /** Leaves out the paragraph around it, for a label. */
  inline?: boolean;
}

const isOutside = (url: string): boolean => /^https?:\/\//i.test(url);

/** A link may go to a page of the lab or to the web, and is followed only when clicked. */
const safeUrl = (url: string): string | undefined => (isOutside(url) || url.startsWith('#/') ? url : undefined);

const COMPONENTS: Components = {
  h1: 'h2',
  a: ({ href, children }) =>
    href ? (
      <a href={href} {...(isOutside(href) && { target: '_blank', rel: 'noopener noreferrer' })}>
        {children}
      </a>
    ) : (
      children
    ),
  // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling area must be reachable by keyboard
  pre: ({ children }) => <pre tabIndex={0}>{children}</pre>,
  table: ({ children }) => (
    <TableScroll label="Table">
      <table className="table">{children}</table>
    </TableScroll>
  ),
};

/** Raw HTML is shown as text, and images are left out, so that a lesson can neither run nor load anything. */
export function Markdown({
  text,
  inline,
  remarkPlugins,
  rehypePlugins,
}: MarkdownProps & Pick<Options, 'remarkPlugins' | 'rehypePlugins'>): ReactNode {
  return (
    <ReactMarkdown
      remarkPlugins={[remarkGfm, ...(remarkPlugins ?? [])]}
      rehypePlugins={rehypePlugins}
      components={COMPONENTS}
      urlTransform={safeUrl}
      disallowedElements={['img', 'input', ...(inline ? ['p'] : [])]}
      unwrapDisallowed
    >
      {text}
    </ReactMarkdown>
  );
}
