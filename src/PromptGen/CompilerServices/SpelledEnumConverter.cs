using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using PromptGen.Values;

namespace PromptGen.CompilerServices;

/// <summary>
/// For generated code: writes an enum as its prompt file spells it, and also reads its C# name and its number. Being the
/// serializer's own converter with a naming policy, it shows its values to OpenAPI.
/// </summary>
/// <typeparam name="TEnum">A generated enum.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SpelledEnumConverter<TEnum>()
    : JsonStringEnumConverter<TEnum>(new FileSpelling(), allowIntegerValues: !HasNumericSpelling())
    where TEnum : struct, Enum
{
    // Where a value is spelled "1", the number 1 could mean that value or the second one.
    private static bool HasNumericSpelling() =>
        Array.Exists(Enum.GetNames(typeof(TEnum)), name => int.TryParse(EnumSpelling.Of(typeof(TEnum), name), out _));

    private sealed class FileSpelling : JsonNamingPolicy
    {
        // The serializer refuses a name that is empty or has white space at an end.
        public override string ConvertName(string name) =>
            EnumSpelling.Of(typeof(TEnum), name) is { Length: > 0 } text && text == text.Trim() ? text : name;
    }
}
