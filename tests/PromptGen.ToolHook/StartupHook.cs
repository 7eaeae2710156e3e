using System.IO.Pipes;
using System.Reflection;
using System.Text.Json;
using PromptGen.ToolHook;

/// <summary>Takes over the tool's process, and runs its entry point for each call that arrives. The runtime fixes these names.</summary>
internal static class StartupHook
{
    public static void Initialize()
    {
        // The programs that the tool starts must not be taken over.
        Environment.SetEnvironmentVariable("DOTNET_STARTUP_HOOKS", null);
        Serve(Environment.GetEnvironmentVariable(ToolCall.PipeVariable));
        Environment.Exit(0);
    }

    private static void Serve(string pipeName)
    {
        using var pipe = new NamedPipeServerStream(pipeName);
        pipe.WaitForConnection();
        using var calls = new StreamReader(pipe);
        for (var line = calls.ReadLine(); line is not null; line = calls.ReadLine())
        {
            var result = Run(JsonSerializer.Deserialize<ToolCall>(line));
            pipe.Write([.. JsonSerializer.SerializeToUtf8Bytes(result), (byte)'\n']);
        }
    }

    private static ToolResult Run(ToolCall call)
    {
        var ownFolder = Environment.CurrentDirectory;
        var ownVariables = call.Variables.Keys.ToDictionary(name => name, Environment.GetEnvironmentVariable);
        using var output = new StringWriter();
        using var error = new StringWriter();
        Console.SetOut(output);
        Console.SetError(error);
        Enter(call.Folder, call.Variables);

        var main = Assembly.GetEntryAssembly().EntryPoint;
        var code = (int)main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [call.Arguments], null);

        Enter(ownFolder, ownVariables);
        return new ToolResult(code, output.ToString(), error.ToString());
    }

    private static void Enter(string folder, Dictionary<string, string> variables)
    {
        Environment.CurrentDirectory = folder;
        foreach (var (name, value) in variables)
            Environment.SetEnvironmentVariable(name, value);
    }
}
