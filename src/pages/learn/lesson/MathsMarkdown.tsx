import 'katex/dist/katex.min.css';
import type { ReactNode } from 'react';
import rehypeKatex from 'rehype-katex';
import remarkMath from 'remark-math';
import { escapeLoneDollars } from '../../../lessons/format/dollars.ts';
import { Markdown, type MarkdownProps } from './Markdown.tsx';

/** Without trust, KaTeX refuses links, images and raw attributes. The bounds stop a macro or a rule that never ends. */
const KATEX = { trust: false, strict: 'ignore', maxExpand: 200, maxSize: 20 };

export default function MathsMarkdown(props: MarkdownProps): ReactNode {
  return (
    <Markdown
      {...props}
      text={escapeLoneDollars(props.text)}
      remarkPlugins={[remarkMath]}
      rehypePlugins={[[rehypeKatex, KATEX]]}
    />
  );
}
