import './ui/styles/index.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './pages/shell/App.tsx';
import { hasSimd } from './pages/shell/support.ts';
import { Unsupported } from './pages/shell/Unsupported.tsx';
import { keepForOffline } from './state/offline.ts';
import { startLab } from './state/start.ts';

void startLab();

const root = document.getElementById('root');
if (root) createRoot(root).render(<StrictMode>{hasSimd() ? <App /> : <Unsupported />}</StrictMode>);

if (import.meta.env.PROD) addEventListener('load', keepForOffline);
