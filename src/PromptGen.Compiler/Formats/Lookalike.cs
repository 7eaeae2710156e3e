using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Formats;

internal enum LookalikeKind
{
    /// <summary>A name or a path in braces that the file's syntax does not fill: <c>{ name }</c>, <c>{user.name}</c>.</summary>
    Path,

    /// <summary>Words that are no identifier: <c>{first-name}</c>.</summary>
    Words,

    /// <summary>A path with a format or an alignment: <c>{price:C}</c>.</summary>
    Format,

    /// <summary>A path with an operator or a call: <c>{count + 1}</c>.</summary>
    Expression,

    /// <summary><c>{0}</c>.</summary>
    Position,

    /// <summary>A tag in doubled braces, in a syntax of single ones.</summary>
    Doubled,

    /// <summary>The opening of one of textprompts' blocks, in a file that has no <c>{end}</c>.</summary>
    Block,

    /// <summary>A Jinja or Liquid statement or comment.</summary>
    Tag,
}

/// <summary>Text that looks like a placeholder or a tag, and is sent as it is.</summary>
internal sealed record Lookalike(LookalikeKind Kind, Span Span)
{
    /// <summary>The input or variable that it seems to print.</summary>
    public string Name { get; init; } = "";

    /// <summary>The members and indexes after the name.</summary>
    public string Members { get; init; } = "";

    /// <summary>Whether its shape and place leave little doubt. If not, it counts only where the name is known.</summary>
    public bool IsEvident { get; init; }

    /// <summary>The placeholder that it is, or would be if its name were declared.</summary>
    public TentativeNode? Tentative { get; init; }

    public string Path => Name + Members;

    /// <summary>Whether the braces syntax would fill it.</summary>
    public bool IsBareName => Kind == LookalikeKind.Path && Span.Length == Name.Length + 2;

    public bool FollowsBackslash => Span.Start > 0 && Span.File.Text[Span.Start - 1] == '\\';
}
