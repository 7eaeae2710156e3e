using System.ComponentModel;
using System.Text.Json;

namespace PromptGen.Tests.Differential;

/// <summary>The reference engines that run as programs of their own. <c>.ci/run</c> installs them.</summary>
internal static class Programs
{
    private static readonly string Scripts = Repository.At("tests/PromptGen.Tests/Differential/References");

    public static string Modules { get; } = Repository.At("artifacts/references/node_modules");

    /// <summary>A Python that has Jinja2, or null.</summary>
    public static string Python { get; } =
        Array.Find(["python3", "/usr/bin/python3", "python"], name => Succeeds(name, "-c", "import jinja2"));

    public static bool HasHandlebars { get; } =
        Directory.Exists(Path.Combine(Modules, "dotprompt")) && Succeeds("node", "--version");

    public static bool HasMcpClient { get; } =
        Directory.Exists(Path.Combine(Modules, "@modelcontextprotocol/sdk")) && Succeeds("node", "--version");

    public static IReadOnlyList<IReadOnlyList<string>> Jinja(IReadOnlyList<Trial> trials) =>
        Ask(Python, "render_jinja.py", trials);

    public static IReadOnlyList<IReadOnlyList<string>> Handlebars(IReadOnlyList<Trial> trials) =>
        Ask("node", "render-handlebars.cjs", trials);

    public static IReadOnlyList<IReadOnlyList<string>> TextPrompts(IReadOnlyList<Trial> trials) =>
        Ask(Python, "render_textprompts.py", trials);

    private static string[][] Ask(string program, string script, IReadOnlyList<Trial> trials)
    {
        var request = JsonSerializer.Serialize(
            trials.Select(trial => new { body = trial.Body, inputs = trial.Inputs })
        );
        return JsonSerializer.Deserialize<string[][]>(
            Shell.Run(program, Scripts, [script], request, ("NODE_PATH", Modules)).Ok()
        );
    }

    private static bool Succeeds(string program, params string[] arguments)
    {
        try
        {
            return Shell.Run(program, Scripts, arguments).Code == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class JinjaFactAttribute : FactAttribute
{
    public JinjaFactAttribute() => Skip = Programs.Python is null ? "There is no Python with Jinja2." : null;
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class HandlebarsFactAttribute : FactAttribute
{
    public HandlebarsFactAttribute() =>
        Skip = Programs.HasHandlebars ? null : "There is no Node with Handlebars. Run .ci/run to install it.";
}

[AttributeUsage(AttributeTargets.Method)]
internal sealed class McpClientFactAttribute : FactAttribute
{
    public McpClientFactAttribute() =>
        Skip = Programs.HasMcpClient ? null : "There is no Node with the MCP client. Run .ci/run to install it.";
}
