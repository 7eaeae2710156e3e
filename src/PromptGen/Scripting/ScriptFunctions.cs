using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Shared;
using Scriban.Runtime;

namespace PromptGen.Scripting;

/// <summary>The functions that the compiler's Scriban writer calls. They hold no state, so every context shares them.</summary>
internal static class ScriptFunctions
{
    /// <summary>Those that need the context, and so are not for generated C#.</summary>
    private static readonly Dictionary<string, Func<ScriptContext, Arguments, object?>> Table = new()
    {
        ["hold"] = (context, a) =>
        {
            context.Held = a[0];
            return a.Flag(0);
        },
        ["held"] = (context, _) => context.Held,
        ["operate"] = (context, a) => ScribanOperators.Apply(context, a[0], a.Text(1), a[2]),
        ["py_apply"] = (context, a) =>
            a.List(0).ConvertAll(item => ((HostFunction)a[1]!).Invoke(context, [item, .. a.From(2)])),

        ["edge"] = (_, a) => PromptWriter.Edge(a.Number(0)),
        ["marked"] = (context, a) => context.Writer.Marked(a[0], a.Number(1)),
        ["guarded"] = (context, a) => context.Writer.Guarded(a[0]),
        ["output_schema"] = (context, _) => context.Writer.OutputSchema(),
        ["output_json"] = (context, a) => context.Writer.OutputJson(a[0]),
        ["percall"] = Mark((writer, _) => writer.PerCall()),
        ["role"] = Mark((writer, a) => writer.Role(a.Text(0))),
        ["value_role"] = Mark((writer, a) => writer.ValueRole(a.Text(0))),
        ["messages"] = Mark((writer, a) => writer.Messages((IEnumerable<ChatMessage>?)a[0])),
        ["media"] = Mark((writer, a) => writer.Media((AIContent?)a[0])),
        ["media_url"] = Mark((writer, a) => writer.Media(a.Text(0), a.Text(1))),
        ["section"] = Mark((writer, a) => writer.Section(a.Text(0))),
        ["call"] = Mark((writer, a) => writer.Call(a.Text(0), a.Text(1))),
        ["result"] = Mark((writer, a) => writer.Result(a.Text(0))),
        ["origin"] = Mark((writer, a) => writer.Mark(PieceKind.Origin, a[0])),
    };

    public static ScriptObject Builtins { get; } = Create();

    private static ScriptObject Create()
    {
        var builtins = new ScriptObject();
        foreach (var function in Table)
            builtins.SetValue("_" + function.Key, new HostFunction(function.Value), readOnly: true);
        foreach (var function in CommonFunctions.Table)
            builtins.SetValue("_" + function.Key, new HostFunction(function.Value), readOnly: true);
        foreach (var function in JinjaFunctions.Table)
            builtins.SetValue("_py_" + function.Key, new HostFunction(function.Value), readOnly: true);
        foreach (var function in LiquidFunctions.Table)
            builtins.SetValue(
                "_lq_" + function.Key,
                new HostFunction(a => function.Value(new(a.From(0)))),
                readOnly: true
            );
        foreach (var function in KernelFunctions.Table)
            builtins.SetValue("_sk_" + function.Key, new HostFunction(function.Value), readOnly: true);

        ScribanModules.AddTo(builtins);
        return builtins;
    }

    private static Func<ScriptContext, Arguments, object?> Mark(Action<PromptWriter, Arguments> write) =>
        (context, arguments) =>
        {
            write(context.Writer, arguments);
            return null;
        };
}
