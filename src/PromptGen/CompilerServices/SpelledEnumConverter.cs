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
public sealed class SpelledEnumConverter<TEnum>() : JsonStringEnumConverter<TEnum>(new FileSpelling())
    where TEnum : struct, Enum
{
    private sealed class FileSpelling : JsonNamingPolicy
    {
        // The serializer refuses a name that is empty or has white space at an end.
        public override string ConvertName(string name) =>
            EnumSpelling.Of(typeof(TEnum), name) is { Length: > 0 } text && text == text.Trim() ? text : name;
    }
}
