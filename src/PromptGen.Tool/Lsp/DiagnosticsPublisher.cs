using System.Threading.Channels;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;
using StreamJsonRpc;

namespace PromptGen.Tool.Lsp;

/// <summary>Keeps the editor's diagnostics up to date. Keystrokes that arrive during one check share the next.</summary>
internal sealed class DiagnosticsPublisher(Workspace workspace, JsonRpc rpc)
{
    // File system events miss swapped links, network shares and container mounts.
    private static readonly TimeSpan DiskInterval = TimeSpan.FromSeconds(2);

    private readonly Channel<bool> _wakes = Channel.CreateBounded<bool>(1);
    private Dictionary<string, FileReport> _published = [];
    private string? _shownFault;

    public void Wake() => _wakes.Writer.TryWrite(true);

    public Task ShowAsync(Severity severity, string message) =>
        rpc.NotifyWithParameterObjectAsync("window/showMessage", new ShowMessageParams(severity, message));

    public async Task RunAsync(CancellationToken cancellation)
    {
        using var timer = new Timer(_ => LookAtDisk(), null, DiskInterval, DiskInterval);
        await foreach (var _ in _wakes.Reader.ReadAllAsync(cancellation))
        {
            try
            {
                await PublishAsync(workspace.Reports(cancellation));
                _shownFault = null;
                foreach (var note in workspace.TakeNotes())
                    await ShowAsync(Severity.Warning, note);
            }
            catch (Exception fault) when (fault is not (OperationCanceledException or ConnectionLostException))
            {
                await ShowOnceAsync(
                    $"PromptGen could not check the prompts, so its diagnostics may be out of date. {fault.Message}"
                );
            }
        }
    }

    private void LookAtDisk()
    {
        workspace.DistrustDisk();
        Wake();
    }

    private async Task PublishAsync(Dictionary<string, FileReport> reports)
    {
        var cleared = _published.Keys.Except(reports.Keys).Select(uri => new PublishDiagnosticsParams(uri, null, []));
        var changed = reports
            .Where(report => !report.Value.SaysTheSameAs(_published.GetValueOrDefault(report.Key)))
            .Select(report => new PublishDiagnosticsParams(
                report.Key,
                report.Value.Version,
                [.. report.Value.Problems.Select(Diagnostic.Of)]
            ));
        foreach (var message in cleared.Concat(changed))
            await rpc.NotifyWithParameterObjectAsync("textDocument/publishDiagnostics", message);
        _published = reports;
    }

    private async Task ShowOnceAsync(string message)
    {
        if (message != _shownFault)
            await ShowAsync(Severity.Error, message);
        _shownFault = message;
    }
}
