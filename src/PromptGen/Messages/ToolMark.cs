using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Extensions.AI;

namespace PromptGen.Messages;

/// <summary>Makes the text that follows it a call's arguments, or a call's result.</summary>
internal abstract record ToolMark(string Id)
{
    /// <summary>As a file spells it.</summary>
    public abstract string Line { get; }

    public abstract AIContent ToContent(string text);
}

internal sealed record ToolResult(string Id) : ToolMark(Id)
{
    public override string Line => $"result[id={Id}]:";

    public override AIContent ToContent(string text) => new FunctionResultContent(Id, text);
}

internal sealed record ToolCall(string Id, string Name) : ToolMark(Id)
{
    /// <summary>Above what the template's own nesting and a value's can come to together.</summary>
    private const int MostDepth = 512;

    private static readonly Regex Escape = new(
        @"\\\\|\\ud[89ab]..\\ud[c-f]..|(?<half>\\ud[89a-f]..)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    public override string Line => $"call[name={Name}, id={Id}]:";

    public override AIContent ToContent(string text) => new FunctionCallContent(Id, Name, Arguments(text));

    // The compiler has checked the JSON, and values are written into it as JSON, so it always parses.
    private static Dictionary<string, object?> Arguments(string json)
    {
        var arguments = new Dictionary<string, object?>();
        if (string.IsNullOrWhiteSpace(json))
            return arguments;

        // Clients throw on half a character in JSON, where in text they send U+FFFD.
        var whole = Escape.Replace(json, escape => escape.Groups["half"].Success ? @"\ufffd" : escape.Value);
        var root = JsonElement.Parse(Encoding.UTF8.GetBytes(whole), new JsonDocumentOptions { MaxDepth = MostDepth });
        if (root.ValueKind == JsonValueKind.Null)
            return arguments;

        foreach (var member in root.EnumerateObject())
            arguments[member.Name] = member.Value;
        return arguments;
    }
}
