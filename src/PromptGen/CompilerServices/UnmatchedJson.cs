using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.AI;
using PromptGen.Shared;

namespace PromptGen.CompilerServices;

/// <summary>For generated code: finishes an object that System.Text.Json has read, from the members whose names it did not know.</summary>
/// <param name="owner">The generated class.</param>
/// <param name="members">The members that matched no property under the serializer's naming policy.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class UnmatchedJson(Type owner, Dictionary<string, JsonElement>? members)
{
    // The caller's options are out of reach here. The second resolver uses reflection only where the app allows it.
    private static readonly JsonSerializerOptions Options = new(AIJsonUtilities.DefaultOptions)
    {
        TypeInfoResolver = JsonTypeInfoResolver.Combine(
            PromptJson.Resolver,
            AIJsonUtilities.DefaultOptions.TypeInfoResolver
        ),
    };

    /// <summary>Sets a field from the member that spells its name another way, if there is one.</summary>
    /// <exception cref="JsonException">The member has the wrong type, or the field is given twice.</exception>
    public void Optional<T>(ref T? field, string name, string property)
    {
        foreach (var member in members ?? [])
        {
            if (!IsLoosely(member.Key, name) && !IsLoosely(member.Key, property))
                continue;
            if (field is not null)
                throw Fault(name, "is given twice");

            JsonTypes.Learn(owner);
            field = Read<T>(member.Value, name);
        }

        if (
            field is Enum choice
            && !Enum.IsDefined(choice.GetType(), choice)
            && !choice.GetType().IsDefined(typeof(FlagsAttribute), inherit: false)
        )
            throw Fault(name, "is none of its enum's values");
    }

    /// <summary>As <see cref="Optional"/>, for a field that must have a value.</summary>
    /// <exception cref="JsonException">The field is missing or null.</exception>
    public void Required<T>(ref T? field, string name, string property)
    {
        Optional(ref field, name, property);
        if (field is null)
            throw Fault(name, "is required");
    }

    /// <summary>Refuses null among a list's items.</summary>
    /// <exception cref="JsonException">An item is null.</exception>
    public void RequiredItems<T>(IEnumerable<T>? items, string name)
    {
        if (items?.Any(item => item is null) == true)
            throw Fault(name, "has null as an item");
    }

    private static bool IsLoosely(string key, string name) => LooseName.MemberLike(name)(key);

    private T? Read<T>(JsonElement value, string name)
    {
        try
        {
            return value.Deserialize((JsonTypeInfo<T>)Options.GetTypeInfo(typeof(T)));
        }
        catch (JsonException fault)
        {
            throw new JsonException($"The field '{name}' of {owner.Name} cannot be read. {fault.Message}", fault);
        }
    }

    private JsonException Fault(string name, string problem) => new($"The field '{name}' of {owner.Name} {problem}.");
}
