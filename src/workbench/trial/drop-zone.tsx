import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

const refuse = (event: DragEvent): void => event.preventDefault();

export function DropZone({ file, onFile }: { file?: File; onFile(file: File): void }): VNode {
  const [over, setOver] = useState(false);
  useEffect(() => {
    // A file that misses the zone would be opened by the browser, and so enter its history.
    const drop = (event: DragEvent): void => {
      event.preventDefault();
      setOver(false);
      const [dropped] = event.dataTransfer?.files ?? [];
      if (dropped) onFile(dropped);
    };
    addEventListener('dragover', refuse);
    addEventListener('drop', drop);
    return () => {
      removeEventListener('dragover', refuse);
      removeEventListener('drop', drop);
    };
  }, [onFile]);
  const choose = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    const [chosen] = input.files ?? [];
    if (chosen) onFile(chosen);
    // The browser restores a control's file when the page is opened again.
    input.value = '';
  };
  return (
    <label
      class={over ? 'drop over' : 'drop'}
      onDragEnter={() => setOver(true)}
      onDragLeave={() => setOver(false)}
    >
      <input type="file" autocomplete="off" onChange={choose} />
      <b>{file ? file.name : 'Drop a data file here, or choose one'}</b>
      <span class="help">
        {file
          ? 'Drop or choose another file'
          : 'CSV, SAS transport, Dataset-JSON or Excel, with one row for each subject'}
      </span>
    </label>
  );
}
