using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json.Serialization;
using PromptGen.CompilerServices;

namespace PromptGen.Values;

/// <summary>Finds how an enum's member is spelled outside C#.</summary>
internal static class EnumSpelling
{
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "Trimming keeps every field of an enum.")]
    public static string Of(Type type, string member)
    {
        var field = type.GetField(member, BindingFlags.Public | BindingFlags.Static);
        return field?.GetCustomAttribute<SpellingAttribute>()?.Text
            ?? field?.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name
            ?? member;
    }
}
