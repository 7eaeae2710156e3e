using System.Text;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Routing;

/// <summary>What the rest of the library can see of a prompt. Two are equal if they would shape it alike, so rewording a prompt changes nothing else.</summary>
internal sealed class Signature(CompiledPrompt prompt) : IEquatable<Signature>
{
    private readonly string _key = KeyOf(prompt);

    public CompiledPrompt Prompt { get; } = prompt;

    public PromptPath Path => Prompt.Path;

    public Span Start => Prompt.Source.File.Start;

    /// <summary>A text that differs wherever two types would give different C#.</summary>
    public static string Fingerprint(PromptType type)
    {
        var text = new StringBuilder();
        foreach (var part in type.Reach())
        {
            text.Append(part.GetType().Name).Append(part.IsNullable ? '?' : ' ').Append(part.Description);
            text.Append(
                part switch
                {
                    ScalarType scalar => scalar.Scalar.Id,
                    EnumType choice =>
                        $"{Describe(choice.Shape)} {choice.Shape.IsFlags} {string.Join(",", choice.Shape.Values)}",
                    RecordType record => $"{Describe(record.Shape)} {DescribeMembers(record.Shape)}",
                    _ => ((part as ListType)?.Clr ?? (part as MapType)?.Clr)?.ToString() ?? (part as AnyType)?.ClrName,
                }
            );
            text.Append('\n');
        }

        return text.ToString();
    }

    public bool Equals(Signature? other) => _key == other?._key;

    public override bool Equals(object? obj) => Equals(obj as Signature);

    public override int GetHashCode() => _key.GetHashCode();

    private static string Describe(Shape shape) =>
        $"{shape.ClrName} {shape.IsPublic} {shape.Description} {string.Join(",", shape.Caveats)}";

    private static string DescribeMembers(RecordShape shape)
    {
        var fields = shape.Fields.Select(member =>
            $"{member.Name} {member.Property} {member.Clr} {member.Type.Keywords}"
        );
        var hidden = shape.ReplyOnlyFields.Select(member =>
            $"{member.Name} {member.Clr} {member.Type.Keywords} {member.Type.Display} {member.Type.IsNullable}"
        );
        var parameters = shape.Constructor?.Select(member => member.Property) ?? ["no constructor"];
        var tags = shape.Variants.Select(variant => variant.Tag?.ToString());
        return $"{shape.IsStruct} {shape.KeepsNulls} {shape.IsClosed} {shape.HasCallback} {shape.Discriminator} "
            + string.Join(";", new[] { fields, hidden, parameters, tags }.Select(list => string.Join(",", list)));
    }

    private static string KeyOf(CompiledPrompt prompt)
    {
        var key = new StringBuilder(prompt.Path.Path).Append('\n').Append(prompt.Source.File.FullPath).Append('\n');
        key.Append(string.Join(",", prompt.GeneratedTypes.Select(type => type.OwnShape!.Name)));
        key.Append(prompt.Path.IsOptional && prompt.HasErrors ? "\nleft out" : "");
        if (!prompt.Path.IsRouted)
            return key.ToString();

        // A branch also shapes its route's method.
        key.Append(prompt.Format)
            .Append(prompt.HasErrors)
            .Append(prompt.CountsTokens)
            .Append(prompt.Budget is null)
            .Append(prompt.Document.Version)
            .Append(prompt.Document.Description)
            .Append(prompt.Document.Deprecated)
            .Append(string.Join(",", prompt.Document.Ignored));
        key.Append(prompt.Output is null ? null : Fingerprint(prompt.Output));
        foreach (var input in prompt.Inputs)
            key.Append('\n')
                .Append(input.Name)
                .Append(input.IsOptional)
                .Append(input.Group)
                .Append(input.Description)
                .Append(input.IsUndeclared ? 0 : input.Span.ToPlace().Line)
                .Append(Fingerprint(input.Type));
        return key.ToString();
    }
}
