using System.Globalization;
using System.Net;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using HandlebarsDotNet;

namespace PromptGen.Tests.Differential;

/// <summary>
/// Stands in for Semantic Kernel's other template formats: the engine that each uses, the steps and helpers that Semantic
/// Kernel adds to it, and Semantic Kernel's own chat parser. Each is changed only where docs/formats.md lists a difference.
/// </summary>
internal static class KernelFormatReferences
{
    private const string JinjaHelpers =
        """{% macro message(m) %}<message role="{{ m.role }}">{{ m.content }}</message>{% endmacro %}"""
        + "{% macro messages(all) %}{% for m in all %}{{ message(m) }}{% endfor %}{% endmacro %}";

    private static readonly JsonSerializerOptions Unescaped = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static Reference For(string format) =>
        format switch
        {
            "handlebars" => trials => Each(trials, Handlebars),
            "liquid" => trials => Each(trials, template => inputs => Liquid(template, inputs)),
            "jinja2" => Jinja,
            _ => SemanticKernelReference.Render,
        };

    private static List<IReadOnlyList<string>> Each(
        IReadOnlyList<Trial> trials,
        Func<string, Func<string, string>> compile
    ) => [.. trials.Select(trial => trial.Inputs.Select(compile(trial.Body)).ToList())];

    private static object Values(JsonNode json, Func<string, string> escape) =>
        json switch
        {
            JsonObject members => members.ToDictionary(
                one => one.Key,
                one => Values(one.Value, escape),
                StringComparer.OrdinalIgnoreCase
            ),
            JsonArray items => items.Select(item => Values(item, escape)).ToList(),
            _ => json?.GetValueKind() switch
            {
                JsonValueKind.String => escape(json.GetValue<string>()),
                JsonValueKind.Number => json.AsValue().TryGetValue(out int whole)
                    ? whole
                    : (object)json.GetValue<double>(),
                null => null,
                _ => json.GetValue<bool>(),
            },
        };

    private static Dictionary<string, object> Values(string inputs, bool escapes) =>
        (Dictionary<string, object>)
            Values(JsonNode.Parse(inputs), text => escapes ? WebUtility.HtmlEncode(text) : text);

    private static Func<string, string> Handlebars(string template)
    {
        Dictionary<string, object> variables = null;
        var engine = HandlebarsDotNet.Handlebars.Create(
            new HandlebarsConfiguration { FormatProvider = CultureInfo.InvariantCulture }
        );
        AddHelpers(engine, () => variables);
        var render = engine.Compile(template);
        string Fill(string inputs, bool escapes)
        {
            variables = Values(inputs, escapes);
            return WebUtility.HtmlDecode(render(variables).Trim());
        }

        return inputs => SemanticKernelReference.Parse(Fill(inputs, escapes: true), Fill(inputs, escapes: false));
    }

    private static void AddHelpers(IHandlebars engine, Func<Dictionary<string, object>> variables)
    {
        object Resolve(object value) =>
            value is UndefinedBindingResult name ? variables().GetValueOrDefault(name.Value) : value;
        void Add(string name, Func<List<object>, object> body) =>
            engine.RegisterHelper(name, (_, arguments) => body([.. arguments.Select(Resolve)]));
        static decimal Number(object value) => Convert.ToDecimal(value, CultureInfo.InvariantCulture);

        Add("get", a => variables()[(string)a[0]]);
        Add("json", a => a[0] as string ?? JsonSerializer.Serialize(a[0], Unescaped));
        Add("concat", a => string.Concat(a.Select(value => Convert.ToString(value, CultureInfo.InvariantCulture))));
        Add("array", a => a);
        Add("range", a =>
            Enumerable.Range((int)Number(a[0]), Math.Max(0, (int)(Number(a[1]) - Number(a[0])) + 1)).ToList()
        );
        Add("or", a => a.Exists(value => value is not (null or false)));
        Add("add", a => a.Sum(Number));
        Add("subtract", a => Number(a[0]) - a.Skip(1).Sum(Number));
        Add("equals", a => Equals(a[0], a[1]));
        Add("less_than", a => Number(a[0]) < Number(a[1]));
        engine.RegisterHelper("set", (_, _, a) =>
        {
            var options = a[0] as IReadOnlyDictionary<string, object>;
            variables()[(string)(options?["name"] ?? a[0])] = Resolve(options is null ? a[1] : options["value"]);
        });
        engine.RegisterHelper("raw", (output, block, _, _) => block.Template(output, null));
        engine.RegisterHelper("message", (output, block, context, a) =>
        {
            output.WriteSafeString($"<message role=\"{a.Hash["role"]}\">");
            block.Template(output, context);
            output.WriteSafeString("</message>");
        });
    }

    private static string Liquid(string template, string inputs)
    {
        // A value's colons are hidden from the search for labels, and its markup from the chat parser.
        string Fill(Func<string, string> escape) =>
            FluidReference.Render(template, JsonSerializer.SerializeToElement(Values(JsonNode.Parse(inputs), escape)));

        var pieces = Regex.Split(
            Fill(text => text.Replace(":", "&#58;")),
            @"(system|assistant|user|function|developer):\s+"
        );
        var labelled = pieces
            .Skip(1)
            .Chunk(2)
            .Select(one =>
                $"<message role=\"{one[0]}\">\n{WebUtility.HtmlEncode(one[1].Replace("&#58;", ":"))}\n</message>"
            );
        return SemanticKernelReference.Parse(
            pieces.Length > 1 ? string.Concat(labelled) : Fill(WebUtility.HtmlEncode),
            Fill(text => text)
        );
    }

    private static List<IReadOnlyList<string>> Jinja(IReadOnlyList<Trial> trials)
    {
        Trial Prepared(Trial trial, bool escapes) =>
            new(
                "",
                JinjaHelpers + (trial.Body.EndsWith('\n') ? trial.Body[..^1] : trial.Body),
                [.. trial.Inputs.Select(inputs => JsonSerializer.Serialize(Values(inputs, escapes)))]
            );

        var texts = Programs.Jinja([
            .. trials.SelectMany(trial => new[] { Prepared(trial, true), Prepared(trial, false) }),
        ]);
        return
        [
            .. texts
                .Chunk(2)
                .Select(pair =>
                    pair[0]
                        .Zip(pair[1], (escaped, plain) =>
                            escaped is null ? null : SemanticKernelReference.Parse(WithOuterText(escaped), plain)
                        )
                        .ToList()
                ),
        ];
    }

    // Python sends the text before the messages as the system's, and the text after one as the user's.
    private static string WithOuterText(string text)
    {
        if (!text.Contains("<message"))
            return text;

        var nodes = XElement.Parse($"<root>{text}</root>", LoadOptions.PreserveWhitespace).Nodes();
        return string.Concat(
            nodes.Select(node =>
                node is XText outer && outer.Value.Trim().Length > 0
                    ? $"<message role=\"{(node.PreviousNode is null ? "system" : "user")}\">{node}</message>"
                    : node.ToString(SaveOptions.DisableFormatting)
            )
        );
    }
}
