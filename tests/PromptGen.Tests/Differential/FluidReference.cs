using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Fluid;
using Fluid.Filters;
using Fluid.Values;

namespace PromptGen.Tests.Differential;

/// <summary>Fluid with its default options, but for the differences that the docs list.</summary>
internal static class FluidReference
{
    /// <summary>Fluid has no limit of its own, and a value that doubles in a loop would take all memory.</summary>
    private const int MostSize = 1_000_000;

    private static readonly FluidParser Parser = new();

    public static IReadOnlyList<IReadOnlyList<string>> Render(IReadOnlyList<Trial> trials) =>
        [
            .. trials.Select(trial =>
                trial.Inputs.Select(inputs => Render(trial.Body, JsonElement.Parse(inputs), trial.Partials)).ToList()
            ),
        ];

    /// <summary>The text, or null where Fluid fails.</summary>
    public static string Render(
        string template,
        JsonElement inputs,
        IReadOnlyDictionary<string, string> partials = null
    )
    {
        var options = new TemplateOptionsBuilder()
            .WithTimeZone(TimeZoneInfo.Utc)
            .WithMaxOutputSize(MostSize)
            .WithMaxCollectionSize(MostSize)
            .WithFileProvider(new DelegateTemplateFileProvider((path, _, _) => new(Find(partials, path))))
            .AddFilter("json", UnescapedJson)
            .Build();
        var context = new TemplateContext(options);
        foreach (var input in inputs.EnumerateObject())
            context.SetValue(input.Name, FluidValue.Create(Plain(input.Value), options));

        try
        {
            return Parser.Parse(template).Render(context);
        }
        catch (Exception fault)
            when (fault
                    is ParseException
                        or FluidException
                        or LiquidException
                        or FileNotFoundException
                        or OverflowException
            )
        {
            return null;
        }
    }

    private static TemplateSourceInfo Find(IReadOnlyDictionary<string, string> partials, string path) =>
        (partials?.GetValueOrDefault(path) ?? partials?.GetValueOrDefault(Path.ChangeExtension(path, null))) is { } text
            ? new(DateTimeOffset.UnixEpoch, _ => new(new MemoryStream(Encoding.UTF8.GetBytes(text))))
            : null;

    private static async ValueTask<FluidValue> UnescapedJson(
        FluidValue input,
        FilterArguments arguments,
        TemplateContext context
    )
    {
        var json = (await MiscFilters.Json(input, arguments, context)).ToStringValue(context);
        return StringValue.Create(Regex.Replace(json, @"\\(?:u(?<code>....)|.)", Unescaped));
    }

    private static string Unescaped(Match escape) =>
        escape.Groups["code"].Value switch
        {
            "" => escape.Value,
            "0022" => "\\\"",
            var code => ((char)int.Parse(code, NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString(),
        };

    private static object Plain(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value
                .EnumerateObject()
                .ToDictionary(member => member.Name, member => Plain(member.Value)),
            JsonValueKind.Array => value.EnumerateArray().Select(Plain).ToList(),
            JsonValueKind.String => value.GetString(),
            JsonValueKind.Number => value.GetDecimal(),
            JsonValueKind.Null => null,
            _ => value.GetBoolean(),
        };
}
