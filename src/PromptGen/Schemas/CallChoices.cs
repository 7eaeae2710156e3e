using System.Globalization;
using PromptGen.Guarding;
using PromptGen.Shared;
using PromptGen.Values;

namespace PromptGen.Schemas;

/// <summary>The values that a part of the reply may have in one call.</summary>
internal sealed class CallChoices
{
    /// <summary>The most choices that a message lists.</summary>
    public const int MostListed = 50;

    private readonly string _source;
    private readonly bool _isEscaped;
    private readonly HashSet<string> _known;

    /// <param name="source">Where they come from, as the file says it.</param>
    /// <param name="values">As template values.</param>
    /// <param name="isEscaped">Whether the model may have seen them with entities.</param>
    /// <param name="type">The type of the reply's part.</param>
    public CallChoices(string source, IEnumerable<object?> values, bool isEscaped, Schema type)
    {
        var keys = values
            .Where(value => value is not RecordValue && (type.Kind == SchemaKind.Text || ValueRules.IsNumber(value)))
            .Select(KeyOf);
        if (type.Choices.Length > 0)
            keys = keys.Select(key => ScalarReader.Choose(type.Choices, key, isLoose: true))
                .Where(index => index >= 0)
                .Select(index => type.Choices[index]);

        (_source, _isEscaped, Keys) = (source, isEscaped, [.. keys.Distinct()]);
        _known = [.. Keys];
    }

    /// <summary>Each as it prints, in the input's order.</summary>
    public string[] Keys { get; }

    /// <summary>A text that two scalars share if they are equal.</summary>
    public static string KeyOf(object? value) =>
        (ScalarValues.TryConvert(value, out var scalar) ? scalar : value) switch
        {
            decimal exact => exact.ToString("0.############################", CultureInfo.InvariantCulture),
            var other => ValuePrinter.Print(other),
        };

    /// <summary>Some choices as words: all of them, or those that are most like a wrong value.</summary>
    public static string Listed(IReadOnlyList<string> choices, string wrong)
    {
        if (choices.Count <= MostListed)
            return ScalarReader.Quoted(choices);

        var pairs = new HashSet<(char, char)>(PairsOf(wrong));
        var nearest = choices.OrderByDescending(choice =>
            PairsOf(choice).Count(pairs.Contains) / (choice.Length + 1.0 + pairs.Count)
        );
        return $"{ScalarReader.Quoted(nearest.Take(MostListed))} and {choices.Count - MostListed} more";
    }

    /// <summary>A value that has been read, in the input's spelling.</summary>
    public object? Read(SchemaReader reader, object? value, Schema type)
    {
        var key = KeyOf(value);
        if (Find(key, isText: type.Kind == SchemaKind.Text) is not { } found)
        {
            var listed = _isEscaped ? Listed(Keys, key).Replace("<", "&lt;") : Listed(Keys, key);
            return reader.Fail(
                $"expected one of the values of '{_source}'",
                advice: Keys.Length == 0 ? "It has none, so leave this out." : $"They are {listed}."
            );
        }

        reader.HasRepaired |= found != key;
        return value is string ? found : value;
    }

    private static IEnumerable<(char, char)> PairsOf(string text)
    {
        var loose = LooseName.Of(text);
        return loose.Zip(loose.Skip(1), (first, second) => (first, second));
    }

    private string? Find(string key, bool isText)
    {
        string[] spellings = _isEscaped ? [key, Entities.Decode(key)] : [key];
        return Array.Find(spellings, _known.Contains)
            ?? spellings
                .Where(_ => isText)
                .Select(one =>
                    ScalarReader.Choose(
                        Array.ConvertAll(Keys, Quotable.Normalized),
                        Quotable.Normalized(one),
                        isLoose: true
                    )
                )
                .Where(index => index >= 0)
                .Select(index => Keys[index])
                .FirstOrDefault();
    }
}
