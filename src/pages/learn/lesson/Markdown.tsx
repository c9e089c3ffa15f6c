import type { ReactNode } from 'react';
import ReactMarkdown, { type Components, type Options } from 'react-markdown';
import remarkGfm from 'remark-gfm';
import { TableScroll } from '../../../ui/DataTable.tsx';
import { Picture } from './Picture.tsx';

export interface MarkdownProps {
  text: string;
  /** Leaves out the paragraph around it, for a label. */
  inline?: boolean;
}

const isOutside = (url: string): boolean => /^https?:\/\//i.test(url);

/** A link may go to a page of the lab or to the web, and is followed only when clicked. */
const safeUrl = (url: string, attribute: string): string | undefined =>
  attribute === 'src' || isOutside(url) || url.startsWith('#/') ? url : undefined;

const COMPONENTS: Components = {
  h1: 'h2',
  img: ({ src, alt }) => <Picture name={String(src)} description={alt ?? ''} />,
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

/** Raw HTML is shown as text, and a picture's address is only ever looked up by name, so that a lesson can neither run nor load anything. */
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
      disallowedElements={['input', ...(inline ? ['p'] : [])]}
      unwrapDisallowed
    >
      {text}
    </ReactMarkdown>
  );
}
