using Microsoft.CodeAnalysis;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Symbols;

/// <summary>The messages of PG0202.</summary>
internal static class Caveats
{
    public static Caveat Converter(string subject) =>
        new(
            Direction.Both,
            $"{subject} has a [JsonConverter], which PromptGen does not call, so it travels as its plain type does. Use a type that needs no converter, such as string."
        );

    public static Caveat UnusableType(ISymbol member, Direction direction) =>
        new(
            direction,
            member.MemberType().TypeKind == TypeKind.Error
                ? $"{Name(member)} is left out, because its type {member.MemberType().ShortName()} was not found. PromptGen cannot see a type that another generator writes."
                : $"{Name(member)} is left out, because PromptGen cannot read or write a {member.MemberType().ShortName()}. Give it another type, such as string, or mark it [JsonIgnore]."
        );

    public static Caveat Hidden(ISymbol member) =>
        new(
            Direction.Both,
            $"{Name(member)} is left out, because generated code cannot see it. Make it internal or public, or remove [JsonInclude]."
        );

    public static Caveat NotSettable(ISymbol member) =>
        new(
            Direction.FromModel,
            $"{Name(member)} is not asked of the model, because generated code cannot set it. Give it a public or internal 'set' or 'init', or mark it [JsonIgnore]."
        );

    public static Caveat ExtensionData(ISymbol member) =>
        new(
            Direction.Both,
            $"{Name(member)} is left out, because [JsonExtensionData] is not supported. Make it an ordinary dictionary."
        );

    public static Caveat Bytes(ISymbol member) =>
        new(
            Direction.Both,
            $"{Name(member)} travels as a list of numbers, and not as Base64. Make it a string if you want Base64."
        );

    public static Caveat Unchecked(string subject, string check) =>
        new(
            Direction.FromModel,
            $"{check} on {subject} is neither sent nor checked. Check it with 'validate:' in RunAsync."
        );

    public static Caveat Unheeded(string subject, Direction direction) =>
        new(direction, $"{subject} has no effect in a prompt. Do that work before or after the call.");

    public static Caveat UnusableConstructor(ITypeSymbol type) =>
        new(
            Direction.FromModel,
            $"The [JsonConstructor] of '{type.ShortName()}' is not used. Make it internal or public, with a parameter for each member that it sets."
        );

    public static Caveat HiddenVariant(ITypeSymbol derived) =>
        new(
            Direction.Both,
            $"The derived type '{derived.ShortName()}' is left out, because generated code cannot use it. Make it an internal or public class."
        );

    public static Caveat UntaggedVariant(ITypeSymbol derived) =>
        new(
            Direction.FromModel,
            $"A reply cannot be a '{derived.ShortName()}', because its [JsonDerivedType] has no name. Add one, as in [JsonDerivedType(typeof({derived.ShortName()}), \"name\")]."
        );

    public static string Name(ISymbol member) => $"'{member.ContainingType.ShortName()}.{member.Name}'";
}
