using System.Collections;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;
using Scriban.Syntax;

namespace PromptGen.Tests.Differential;

/// <summary>Scriban itself, changed only where docs/file-format.md lists a difference.</summary>
internal sealed class ScribanReference : TemplateContext
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private ScribanReference(string inputs)
    {
        AutoIndent = false;
        LoopLimit = 0;
        EnableRelaxedTargetAccess = true;
        EnableNullIndexer = true;

        var names = (ScriptObject)Value(JsonElement.Parse(inputs));
        names.Import("json", Json);
        names.Import("format", (string value, int width) => (value ?? "").PadLeft(width));
        foreach (var name in (string[])["array.join", "object.size", "object.default"])
            names[name.Split('.')[1]] = Builtin(name);
        foreach (var name in (string[])["upcase", "downcase", "strip", "truncate"])
            names[name] = Builtin("string." + name);
        PushGlobal(names);
    }

    public static IReadOnlyList<IReadOnlyList<string>> Render(IReadOnlyList<Trial> trials) =>
        [.. trials.Select(trial => trial.Inputs.Select(inputs => Render(trial.Body, inputs)).ToList())];

    public override bool ToBool(SourceSpan span, object value) =>
        value switch
        {
            null or false or "" or 0 or 0L or 0.0 => false,
            ICollection items => items.Count > 0,
            IEnumerable items => items.Cast<object>().Any(),
            _ => true,
        };

    public override string ObjectToString(object value, bool nested = false) =>
        value switch
        {
            IEnumerable and not string => Json(value),
            double number => number.ToString(CultureInfo.InvariantCulture),
            _ => base.ObjectToString(value, nested),
        };

    private static string Render(string body, string inputs)
    {
        var template = Template.Parse(body);
        Assert.False(template.HasErrors, $"{body}\n{template.Messages}");
        try
        {
            return Everywhere.InCulture("", () => template.Render(new ScribanReference(inputs)));
        }
        catch (Exception fault) when (fault is ScriptRuntimeException or InvalidOperationException)
        {
            return null;
        }
    }

    private static string Json(object value) =>
        value switch
        {
            null => "null",
            IScriptOutput captured => Json(captured.ToString()),
            bool flag => flag ? "true" : "false",
            string text => Regex.Replace(JsonSerializer.Serialize(text, Readable), @"\\\\|\\u(?!00[01])\w{4}", escape =>
                escape.Length == 2 ? escape.Value : Regex.Unescape(escape.Value)
            ),
            ScriptObject members =>
                $"{{{string.Join(',', members.Select(member => $"{Json(member.Key)}:{Json(member.Value)}"))}}}",
            IEnumerable items => $"[{string.Join(',', items.Cast<object>().Select(Json))}]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    private static object Value(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.String => json.GetString(),
            JsonValueKind.Number when json.TryGetInt32(out var small) => small,
            JsonValueKind.Number when json.TryGetInt64(out var large) => large,
            JsonValueKind.Number => json.GetDouble(),
            JsonValueKind.Array => new ScriptArray(json.EnumerateArray().Select(Value)),
            JsonValueKind.Object => Members(json),
            _ => json.GetBoolean(),
        };

    private static ScriptObject Members(JsonElement json)
    {
        var members = new ScriptObject();
        foreach (var member in json.EnumerateObject())
            members[member.Name] = Value(member.Value);
        return members;
    }

    private object Builtin(string name) => ((ScriptObject)BuiltinObject[name.Split('.')[0]])[name.Split('.')[1]];
}
