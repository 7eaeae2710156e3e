using PromptGen.Compiler.Data;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Reading;

/// <summary>An input as a file declares it. A null <paramref name="Type"/> is inferred from use.</summary>
internal sealed record InputDeclaration(string Name, Span Span, PromptType? Type)
{
    public string? Description { get; init; }

    public bool IsOptional { get; init; }

    /// <summary>A plain <c>key: text</c>, which is an input only if the body uses it.</summary>
    public bool IsPlain { get; init; }

    /// <summary>For an inferred type: what to take if the template only prints the value.</summary>
    public PromptType? Fallback { get; init; }

    public DataNode? Default { get; init; }

    public DataEntry? Rules { get; init; }

    /// <summary>The entries under <c>input.rules</c> that name its members, as <c>docs.text</c> does.</summary>
    public IReadOnlyList<DataEntry> MemberRules { get; init; } = [];

    public bool HasRules => Rules is not null || MemberRules.Count > 0;

    /// <summary>Its entry under <c>input.vary</c>.</summary>
    public DataEntry? Vary { get; init; }
}
