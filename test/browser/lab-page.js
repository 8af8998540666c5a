// A page with JupyterLab's own notebook widget, which Notebook 7 shares. It opens the notebook at
// `?path=`, on the server that the page came from.

import "@jupyterlab/application/style/index.js";
import "@jupyterlab/notebook/style/index.js";
import "@jupyterlab/theme-light-extension/style/theme.css";
import * as codemirror from "@jupyterlab/codemirror";
import { DocumentManager } from "@jupyterlab/docmanager";
import { DocumentRegistry } from "@jupyterlab/docregistry";
import * as notebook from "@jupyterlab/notebook";
import { RenderMimeRegistry, standardRendererFactories } from "@jupyterlab/rendermime";
import { ServerConnection, ServiceManager } from "@jupyterlab/services";
import { Signal } from "@lumino/signaling";
import { Widget } from "@lumino/widgets";

const query = new URLSearchParams(location.search);

function notebookFactory() {
  const { EditorExtensionRegistry, ybinding } = codemirror;
  const languages = new codemirror.EditorLanguageRegistry();
  const extensions = new EditorExtensionRegistry();
  // Without it, an editor does not show its cell's source.
  const bindToCell = ({ model }) =>
    EditorExtensionRegistry.createImmutableExtension(
      ybinding({ ytext: model.sharedModel.ysource }),
    );
  extensions.addExtension({ name: "cell-source", factory: bindToCell });
  const editors = new codemirror.CodeMirrorEditorFactory({ extensions, languages });
  return new notebook.NotebookWidgetFactory({
    name: "Notebook",
    modelName: "notebook",
    fileTypes: ["notebook"],
    defaultFor: ["notebook"],
    preferKernel: true,
    canStartKernel: true,
    rendermime: new RenderMimeRegistry({ initialFactories: standardRendererFactories }),
    contentFactory: new notebook.NotebookPanel.ContentFactory({
      editorFactory: editors.newInlineEditor,
    }),
    mimeTypeService: new codemirror.CodeMirrorMimeTypeService(languages),
  });
}

const serverSettings = ServerConnection.makeSettings({
  baseUrl: location.origin,
  wsUrl: `ws://${location.host}`,
  token: query.get("token"),
  appendToken: true,
});
const manager = new ServiceManager({ serverSettings });
await manager.ready;

const registry = new DocumentRegistry();
registry.addModelFactory(new notebook.NotebookModelFactory());
registry.addWidgetFactory(notebookFactory());
const opener = { open() {}, opened: new Signal({}) };
const documents = new DocumentManager({ registry, manager, opener });
documents.autosave = false;

const panel = documents.open(query.get("path"));
panel.node.style.cssText = "position:absolute;inset:0";
Widget.attach(panel, document.body);
addEventListener("resize", () => panel.update());
const { content, context, sessionContext } = panel;
await context.ready;
await sessionContext.ready;
await sessionContext.session.kernel.info;

const run = (cells) => notebook.NotebookActions.runCells(content, cells, sessionContext);

window.driver = {
  sources: () => content.widgets.map(({ model }) => model.sharedModel.getSource()),
  append: () => void context.model.sharedModel.addCell({ cell_type: "code" }),
  edit: (at, source) => content.widgets[at].model.sharedModel.setSource(source),
  run: (at) => run([content.widgets[at]]),
  runAll: () => run(content.widgets.filter(({ model }) => model.type === "code")),
  save: () => context.save(),
  restart: () => sessionContext.restartKernel(),
  moveToEnd: (at) => content.moveCell(at, content.widgets.length - 1),
};
