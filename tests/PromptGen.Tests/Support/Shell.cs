using System.Diagnostics;
using System.Text;

namespace PromptGen.Tests.Support;

internal sealed record Outcome(int Code, string Output, string Error)
{
    /// <summary>The standard output of a run that must have gone well.</summary>
    public string Ok()
    {
        Assert.True(Code == 0, $"Exit code {Code}\n{Output}\n{Error}");
        return Output.ReplaceLineEndings("\n");
    }
}

internal static class Shell
{
    public static readonly string ToolPath = Repository.At(
        $"src/PromptGen.Tool/bin/{Repository.Configuration}/net8.0/PromptGen.Tool.dll"
    );

    public static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(8);

    public static Outcome Dotnet(string folder, params string[] arguments) => Run("dotnet", folder, arguments);

    public static Outcome Tool(string folder, params string[] arguments) => WarmTool.Run(folder, arguments);

    public static Outcome Run(
        string program,
        string folder,
        string[] arguments,
        string input = "",
        params (string Name, string Value)[] environment
    )
    {
        using var process = Start(program, folder, arguments, environment);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeLimit))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    public static Process Start(
        string program,
        string folder,
        string[] arguments,
        params (string Name, string Value)[] environment
    )
    {
        var utf8 = new UTF8Encoding(false);
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
        };

        // No test may reach a real service with the developer's key, or inherit the test run's own MSBuild.
        foreach (
            var name in start
                .Environment.Keys.Where(name =>
                    name.EndsWith("_API_KEY", StringComparison.Ordinal)
                    || name.EndsWith("_BASE_URL", StringComparison.Ordinal)
                    || name.StartsWith("MSBuild", StringComparison.Ordinal)
                )
                .ToList()
        )
            start.Environment.Remove(name);
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";

        // These processes end too soon to gain from profiling and recompiling their hot methods. The delay is hexadecimal.
        start.Environment["DOTNET_TieredPGO"] = "0";
        start.Environment["DOTNET_TC_CallCountingDelayMs"] = "1000";
        start.Environment["PROMPTGEN_CACHE"] = Repository.At("artifacts/test-cache");
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return Process.Start(start);
    }
}
