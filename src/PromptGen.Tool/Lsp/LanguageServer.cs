using System.Text.Json;
using System.Text.Json.Serialization;
using PromptGen.Compiler.Text;
using PromptGen.Loading;
using PromptGen.Tool.Lsp.Completing;
using PromptGen.Tool.Lsp.Features;
using PromptGen.Tool.Lsp.Files;
using PromptGen.Tool.Lsp.Protocol;
using PromptGen.Tool.Renaming;
using StreamJsonRpc;

namespace PromptGen.Tool.Lsp;

/// <summary>The protocol's methods. Each reads the workspace before it awaits anything, which is what keeps them in the order that they were sent in.</summary>
internal sealed class LanguageServer(Workspace workspace, DiagnosticsPublisher publisher)
{
    private const int RequestFailed = -32803;

    private readonly TaskCompletionSource _exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isShutDown;

    public static async Task<ExitCode> RunAsync(
        Workspace workspace,
        Stream input,
        Stream output,
        CancellationToken cancellation
    )
    {
        using var formatter = new SystemTextJsonFormatter
        {
            JsonSerializerOptions = new JsonSerializerOptions
            {
                PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
                DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
                Converters = { new AnyTextConverter() },
            },
        };
        using var rpc = new JsonRpc(new HeaderDelimitedMessageHandler(output, input, formatter));
        var publisher = new DiagnosticsPublisher(workspace, rpc);
        var server = new LanguageServer(workspace, publisher);
        rpc.AddLocalRpcTarget(server, new JsonRpcTargetOptions { UseSingleObjectParameterDeserialization = true });
        rpc.StartListening();

        var ended = await Task.WhenAny(rpc.Completion, server._exit.Task, publisher.RunAsync(cancellation));
        if (ended.Exception?.GetBaseException() is { } fault)
            throw new ToolException(ExitCode.Usage, $"The connection to the editor failed. {fault.Message}");

        // The protocol asks for 1 where the editor leaves without a shutdown request.
        return server._isShutDown ? ExitCode.Fine : ExitCode.Prompts;
    }

    [JsonRpcMethod("initialize")]
    public static InitializeResult Initialize(JsonElement _) => new(new ServerCapabilities(), new("promptgen"));

    [JsonRpcMethod("shutdown")]
    public void Shutdown(JsonElement _ = default) => _isShutDown = true;

    [JsonRpcMethod("exit")]
    public void Exit(JsonElement _ = default) => _exit.TrySetResult();

    [JsonRpcMethod("textDocument/didOpen")]
    public void DidOpen(DidOpenParams opened)
    {
        workspace.SetText(opened.TextDocument.Uri, opened.TextDocument.Version, opened.TextDocument.Text);
        DidTouchDisk();
    }

    [JsonRpcMethod("textDocument/didChange")]
    public void DidChange(DidChangeParams changed)
    {
        if (changed.ContentChanges is [.., var last])
            workspace.SetText(changed.TextDocument.Uri, changed.TextDocument.Version, last.Text);
        publisher.Wake();
    }

    [JsonRpcMethod("textDocument/didSave")]
    public void DidSave(DocumentParams _) => DidTouchDisk();

    [JsonRpcMethod("textDocument/didClose")]
    public void DidClose(DocumentParams closed)
    {
        workspace.Close(closed.TextDocument.Uri);
        DidTouchDisk();
    }

    [JsonRpcMethod("textDocument/definition")]
    public List<Location>? Definition(PositionParams at, CancellationToken cancellation) =>
        workspace.Ask(at.TextDocument, file => Locate(Navigation.Definitions(file, at.Position)), cancellation);

    [JsonRpcMethod("textDocument/typeDefinition")]
    public List<Location>? TypeDefinition(PositionParams at, CancellationToken cancellation) =>
        workspace.Ask(at.TextDocument, file => Locate(Declarations.OfTypeOf(file, at.Position)), cancellation);

    [JsonRpcMethod("textDocument/prepareRename")]
    public Task<TextRange?> PrepareRenameAsync(PositionParams at, CancellationToken cancellation) =>
        ExplainRefusalAsync(() => Task.FromResult(FindTarget(at.TextDocument, at.Position, cancellation)?.Range));

    [JsonRpcMethod("textDocument/rename")]
    public Task<WorkspaceEdit?> RenameAsync(RenameParams asked, CancellationToken cancellation) =>
        ExplainRefusalAsync(async () =>
        {
            if (FindTarget(asked.TextDocument, asked.Position, cancellation) is not { } target)
                return null;

            var renamed = await Task.Run(
                () => Renames.PlanAsync(target, asked.NewName, workspace.ChosenProject, cancellation),
                cancellation
            );
            if (!workspace.StillHas(target.Scope.OpenTexts))
                throw RenamePlan.Refuse("A file was edited in the meantime. Rename it again.");
            if (renamed.Left.Count > 0)
                await publisher.ShowAsync(
                    Severity.Warning,
                    string.Join('\n', renamed.Left.Select(mention => mention.Warning))
                );

            return new WorkspaceEdit(
                renamed.Edits.ToDictionary(file => workspace.UriOfRealPath(file.Key), file => file.Value)
            );
        });

    [JsonRpcMethod("textDocument/references")]
    public List<Location>? References(ReferenceParams at, CancellationToken cancellation) =>
        workspace.Ask(
            at.TextDocument,
            file => Locate(Navigation.Uses(file, at.Position, at.Context?.IncludeDeclaration ?? true)),
            cancellation
        );

    [JsonRpcMethod("textDocument/hover")]
    public Hover? Hover(PositionParams at, CancellationToken cancellation) =>
        workspace.Ask(at.TextDocument, file => Hovers.At(file, at.Position), cancellation);

    [JsonRpcMethod("textDocument/documentSymbol")]
    public List<DocumentSymbol>? Symbols(DocumentParams of, CancellationToken cancellation) =>
        workspace.Ask(of.TextDocument, Outline.Of, cancellation);

    [JsonRpcMethod("textDocument/codeAction")]
    public List<CodeAction>? CodeActions(CodeActionParams at, CancellationToken cancellation) =>
        workspace.Ask(at.TextDocument, file => QuickFixes.For(file, at, cancellation), cancellation);

    [JsonRpcMethod("textDocument/completion")]
    public List<CompletionItem>? Completion(PositionParams at, CancellationToken cancellation) =>
        workspace.Ask(at.TextDocument, file => Completions.At(file, at.Position, cancellation), cancellation);

    private static async Task<T?> ExplainRefusalAsync<T>(Func<Task<T?>> answer)
    {
        try
        {
            return await answer();
        }
        catch (PromptLoadException fault)
        {
            var error = fault.Problems.First(problem => problem.Rule.IsError);
            throw new LocalRpcException(
                $"Nothing was changed. Mend this error first, so that every use of the name can be found: {error}"
            )
            {
                ErrorCode = RequestFailed,
            };
        }
        catch (Exception fault) when (fault is ToolException or IOException or UnauthorizedAccessException)
        {
            throw new LocalRpcException(fault.Message) { ErrorCode = RequestFailed };
        }
    }

    private RenameTarget? FindTarget(DocumentId document, Position position, CancellationToken cancellation)
    {
        workspace.DistrustDisk();
        return workspace.Ask(
            document,
            file => Renames.TargetAt(file, position, workspace.ScopeOf(file.Root)),
            cancellation
        );
    }

    private void DidTouchDisk()
    {
        workspace.DistrustDisk();
        publisher.Wake();
    }

    private List<Location> Locate(IEnumerable<Place> places) =>
        [.. places.Select(place => new Location(workspace.UriOf(place.Path), TextRange.Of(place)))];
}
