using PromptGen.Compiler.Types;
using PromptGen.Values;

namespace PromptGen.Loading.Rendering;

/// <summary>Checks a value against what the template needs of an undeclared input, and keeps each part in the type that it was given in.</summary>
/// <param name="fail">Takes a path and what is wrong there.</param>
/// <param name="declared">Reads a part whose type is certain.</param>
internal sealed class GuessedInput(Action<string, string> fail, Func<object, PromptType, string, object?> declared)
{
    public object? Read(object value, Guess guess, string path) =>
        (guess.Type, guess.Open()) switch
        {
            (_, RecordType) when !guess.Usage.IsDeclared => ReadRecord(value, guess, path),
            (ListType, var open) when !guess.Usage.IsDeclared => ReadList(value, guess, path, isOpen: open is AnyType),
            (var guessed, AnyType) => ReadScalar(value, guessed),
            _ => declared(value, guess.Type, path),
        };

    /// <summary>Text that spells the number or bool that the template expects is that, as when it comes from a form.</summary>
    private static object ReadScalar(object value, PromptType guessed) =>
        value switch
        {
            string text when guessed.IsBool && bool.TryParse(text, out var flag) => flag,
            string text when guessed.IsNumber => NumberIn(text) ?? text,
            decimal exact when guessed.IsNumber => ValueRules.ToDouble(exact),
            _ => value,
        };

    private static object? Find(RecordValue given, string name, Guess member) =>
        !member.Usage.IsKey ? given.FindLoose(name)
        : ValueMembers.TryGetEntry(given, name, out var value) ? value
        : null;

    /// <summary>The number that prints as this very text, so that <c>007</c> stays text.</summary>
    private static object? NumberIn(string text)
    {
        var real = RuntimeScalar.Find(typeof(double))!.Parse(text) is double number
            ? WholeNumbers.IfWhole(number)
            : null;
        if (ValuePrinter.Print(real) == text)
            return real;

        return RuntimeScalar.Find(typeof(decimal))!.Parse(text) is decimal exact && ValuePrinter.Print(exact) == text
            ? StandInDecimal.Of(exact)
            : null;
    }

    private static string KindOf(object value) =>
        value switch
        {
            bool => "a boolean",
            RecordValue => "an object",
            List<object?> => "an array",
            _ => ValueRules.IsNumber(value) ? "a number" : "a string",
        };

    private object? ReadList(object value, Guess guess, string path, bool isOpen)
    {
        if (value is List<object?> items)
            return guess.Item is { } item && !(isOpen && item.Type is RecordType)
                ? items.Select((one, index) => one is null ? null : Read(one, item, $"{path}[{index}]")).ToList()
                : items;

        var hasItems = value is RecordValue || (value is string && !guess.Usage.IsOnlyAList);
        if (isOpen && hasItems)
            return value;

        fail(path, $"expected an array, found {KindOf(value)}");
        return null;
    }

    private RecordValue? ReadRecord(object value, Guess guess, string path)
    {
        if (value is not RecordValue given)
        {
            fail(path, $"expected an object, found {KindOf(value)}");
            return null;
        }

        var members = guess
            .Members.Select(member =>
                (
                    member.Name,
                    Value: ReadMember(Find(given, member.Name, member.Guess), member.Guess, $"{path}.{member.Name}")
                )
            )
            .ToArray();

        // The other members are kept, for uses that inference could not follow.
        var others = Enumerable
            .Range(0, given.Names.Length)
            .Where(index => Array.TrueForAll(members, member => member.Name != given.Names[index]))
            .ToArray();
        string[] names = [.. members.Select(member => member.Name), .. others.Select(index => given.Names[index])];
        return new RecordValue(names, index =>
            index < members.Length ? members[index].Value : given[others[index - members.Length]]
        )
        {
            OmitsNulls = true,
            OtherNames = given.OtherNamesOf(names),
        };
    }

    private object? ReadMember(object? value, Guess guess, string path)
    {
        if (value is null && !guess.Type.IsNullable && !guess.Type.IsBool && !guess.Usage.MayBeUnmeant)
            fail(path, "this required field is missing");

        return value is null ? null : Read(value, guess, path);
    }
}
