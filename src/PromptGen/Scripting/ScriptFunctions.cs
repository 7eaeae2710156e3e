using System.Collections;
using System.Text.Json;
using Microsoft.Extensions.AI;
using PromptGen.CompilerServices;
using PromptGen.Messages;
using PromptGen.Values;
using Scriban.Runtime;

namespace PromptGen.Scripting;

/// <summary>The functions that the compiler's Scriban writer calls. They hold no state, so every context shares them.</summary>
internal static class ScriptFunctions
{
    private static readonly string[] EntryNames = ["key", "value"];

    private static readonly Dictionary<string, Func<Arguments, object?>> Table = new()
    {
        ["json"] = a => PromptText.Json(a[0], a.Number(1)),
        ["join"] = a => PromptText.Join(a[0], a.Text(1)),
        ["size"] = a => ValueRules.Size(a[0]),
        ["upcase"] = a => PromptText.Upcase(a.Text(0)),
        ["downcase"] = a => PromptText.Downcase(a.Text(0)),
        ["strip"] = a => PromptText.Strip(a.Text(0)),
        ["truncate"] = a => PromptText.Truncate(a.Text(0), a.Number(1), a.Count > 2 ? a.Text(2) : "..."),
        ["default"] = a => a[0] is null or "" ? a[1] : a[0],
        ["keys"] = a => MembersOf(a[0]).Select(member => (object?)member.Key).ToList(),
        ["values"] = a => MembersOf(a[0]).Select(member => member.Value).ToList(),
        ["has_key"] = a => MembersOf(a[0]).Any(member => member.Key == a.Text(1)),
        ["has_value"] = a => MembersOf(a[0]).Any(member => member.Key == a.Text(1) && member.Value is not null),
        ["from_json"] = a => JsonValues.From(JsonElement.Parse(a.Text(0))),

        ["print"] = a => a.Text(0),
        ["print_js"] = a => ValuePrinter.JavaScript(a[0]),
        ["print_py"] = a => ValuePrinter.Python(a[0]),
        ["true_js"] = a => a[0] is RecordValue || a.Flag(0),
        ["same"] = a => ValueRules.AreEqual(a[0], a[1]),
        ["instant"] = a => a[0] is DateValue date ? date.Instant : a[0],
        ["member"] = a =>
            ValueMembers.TryGetItem(a[0], a[1], out var value) || a[2] is null
                ? value
                : throw ValueMembers.Missing(a[0], a.Text(1), a.Text(2)),
        ["record"] = a => Record(a.List(0), a.List(1), omitNulls: a.Flag(2)),
        ["items"] = a =>
            a[0] is RecordValue record ? Entries(record)
            : a[0] is string ? throw new TemplateFaultException("a text is used where a list is needed")
            : a.List(0),
        ["each"] = a =>
            a[0] is RecordValue record ? Entries(record)
            : a[0] is IEnumerable and not string ? a.List(0).Select((item, index) => Entry(index, item)).ToList()
            : [],
        ["contexts"] = a =>
            a[0] is IEnumerable and not string ? a.List(0)
            : a[0] is null or false ? []
            : new List<object?> { a[0] },

        ["role"] = Mark(a => a.Context.Writer.Role(a.Text(0))),
        ["messages"] = Mark(a => a.Context.Writer.Messages((IEnumerable<ChatMessage>?)a[0])),
        ["media"] = Mark(a => a.Context.Writer.Media((AIContent?)a[0])),
        ["media_url"] = Mark(a => a.Context.Writer.Media(a.Text(0), a.Text(1))),
        ["section"] = Mark(a => a.Context.Writer.Section(a.Text(0))),
        ["origin"] = Mark(a => a.Context.Writer.Mark(PieceKind.Origin, a[0])),
    };

    public static ScriptObject Builtins { get; } = Create();

    private static ScriptObject Create()
    {
        var builtins = new ScriptObject();
        foreach (var function in Table)
            builtins.SetValue("_" + function.Key, new HostFunction(function.Value), readOnly: true);
        foreach (var function in JinjaFunctions.Table)
            builtins.SetValue("_py_" + function.Key, new HostFunction(function.Value), readOnly: true);

        ScribanModules.AddTo(builtins);
        return builtins;
    }

    private static Func<Arguments, object?> Mark(Action<Arguments> write) =>
        arguments =>
        {
            write(arguments);
            return null;
        };

    private static IEnumerable<KeyValuePair<string, object?>> MembersOf(object? value) =>
        (value as RecordValue)?.Members ?? [];

    private static RecordValue Record(List<object?> names, List<object?> values, bool omitNulls) =>
        new(names.Select(ValuePrinter.Print).ToArray(), index => values[index])
        {
            IsMap = true,
            OmitsNulls = omitNulls,
        };

    private static List<object?> Entries(RecordValue record) =>
        record.Members.Select(member => Entry(member.Key, member.Value)).ToList();

    private static object? Entry(object key, object? value) =>
        new RecordValue(EntryNames, index => index == 0 ? key : value);
}
