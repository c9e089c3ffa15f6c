import { Component, type ReactNode } from 'react';
import { messageOf } from '../core/errors.ts';
import { Button } from './Button.tsx';
import { Callout } from './Callout.tsx';

/** Keeps a fault inside one part of the page. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { message: string | null }> {
  override state = { message: null };

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.message === null) return this.props.children;
    const actions = (
      <>
        <Button onClick={() => this.setState({ message: null })}>Try again</Button>
        <Button onClick={() => location.reload()}>Reload the lab</Button>
      </>
    );
    return (
      <Callout tone="danger" title="This part could not be shown" actions={actions}>
        Your work is untouched, and the other pages still work. The cause: {this.state.message}
      </Callout>
    );
  }
}
