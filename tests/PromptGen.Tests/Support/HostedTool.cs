using System.Reflection;
using System.Runtime.Loader;

namespace PromptGen.Tests.Support;

/// <summary>
/// Runs the tool's entry point in this process, for tests that call it so often that starting it would be most of their time.
/// It shares the test run's folder and variables, so paths must be absolute.
/// </summary>
internal static class HostedTool
{
    private static readonly MethodInfo Main = new ToolContext().LoadFromAssemblyPath(Shell.ToolPath).EntryPoint;
    private static readonly Lock OneAtATime = new();

    public static Outcome Render(string inputs, params string[] arguments)
    {
        using var folder = new TempFolder { ["inputs.json"] = inputs };
        string[] line = ["render", .. arguments, "--no-project", "--input", folder.At("inputs.json")];
        using StringWriter output = new(),
            error = new();
        lock (OneAtATime)
        {
            var (ownOutput, ownError) = (Console.Out, Console.Error);
            Console.SetOut(output);
            Console.SetError(error);
            try
            {
                var code = (int)Main.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [line], null);
                return new Outcome(code, output.ToString(), error.ToString());
            }
            finally
            {
                Console.SetOut(ownOutput);
                Console.SetError(ownError);
            }
        }
    }

    private sealed class ToolContext : AssemblyLoadContext
    {
        private readonly AssemblyDependencyResolver _resolver = new(Shell.ToolPath);

        protected override Assembly Load(AssemblyName name) =>
            _resolver.ResolveAssemblyToPath(name) is { } path ? LoadFromAssemblyPath(path) : null;
    }
}
