using System.Collections.Concurrent;
using System.Diagnostics;
using System.IO.Pipes;
using System.Text.Json;
using PromptGen.ToolHook;

namespace PromptGen.Tests.Support;

/// <summary>
/// Runs the tool in processes that are used again, since compiling its code is most of a command's time.
/// Its standard input is empty. A test of that, or of what a process reads as it starts, uses <see cref="Shell.Run"/>.
/// </summary>
internal sealed class WarmTool : IDisposable
{
    private static readonly ConcurrentStack<WarmTool> Idle = new();

    private readonly NamedPipeClientStream _pipe;
    private readonly StreamReader _results;
    private readonly Process _process;
    private readonly Task<string> _crash;

    // The process ends when the pipe closes, at the latest with the test run.
    private WarmTool()
    {
        var name = Guid.NewGuid().ToString("N");
        _pipe = new NamedPipeClientStream(name);
        _results = new StreamReader(_pipe);
        _process = Shell.Start(
            "dotnet",
            Path.GetTempPath(),
            [Shell.ToolPath],
            ("DOTNET_STARTUP_HOOKS", typeof(ToolCall).Assembly.Location),
            (ToolCall.PipeVariable, name)
        );
        _process.StandardInput.Close();
        _crash = _process.StandardError.ReadToEndAsync();
        Await(_pipe.ConnectAsync(Shell.TimeLimit, CancellationToken.None));
    }

    public static Outcome Run(string folder, string[] arguments, params (string Name, string Value)[] environment)
    {
        var tool = Idle.TryPop(out var idle) ? idle : new WarmTool();
        var result = tool.Call(new ToolCall(folder, arguments, environment.ToDictionary()));
        Idle.Push(tool);
        return new Outcome(result.Code, result.Output, result.Error);
    }

    /// <summary>Renders without a project, from inputs given as JSON.</summary>
    public static Outcome Render(string inputs, params string[] arguments)
    {
        using var folder = new TempFolder { ["inputs.json"] = inputs };
        return Run(folder.Root, ["render", .. arguments, "--no-project", "--input", "inputs.json"]);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
        _results.Dispose();
        _pipe.Dispose();
    }

    private ToolResult Call(ToolCall call)
    {
        _pipe.Write([.. JsonSerializer.SerializeToUtf8Bytes(call), (byte)'\n']);
        var reading = _results.ReadLineAsync();
        Await(reading);
        return JsonSerializer.Deserialize<ToolResult>(
            reading.Result ?? throw new InvalidOperationException($"The tool crashed.\n{_crash.Result}")
        );
    }

    private void Await(Task step)
    {
        Task.WaitAny([step, _crash], Shell.TimeLimit);
        if (step.IsCompleted)
            return;

        var fault = _crash.IsCompleted ? $"The tool crashed.\n{_crash.Result}" : "The tool did not answer.";
        Dispose();
        throw new InvalidOperationException(fault);
    }
}
