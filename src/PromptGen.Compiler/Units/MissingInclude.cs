using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Units;

/// <summary>Why an include has no file.</summary>
internal abstract record MissingInclude
{
    public abstract Problem ToProblem(Span at, string name);
}

/// <param name="Beside">The most similar name from the includer's folder.</param>
/// <param name="FromRoot">The most similar name from the root.</param>
internal sealed record NoSuchFile(string? Beside, string? FromRoot) : MissingInclude
{
    public override Problem ToProblem(Span at, string name) =>
        Problems.IncludeNotFound(at, name, new[] { Beside, FromRoot }.OfType<string>());
}

internal sealed record NeedsExtension(string Extension) : MissingInclude
{
    public override Problem ToProblem(Span at, string name) =>
        new(
            Rule.IncludeNotFound,
            at,
            $"This file includes a {Extension} file only by its whole name. Write '{name}{Extension}'."
        );
}

/// <param name="Link">The path from the root of the link: the file itself, or a folder above it.</param>
/// <param name="Target">The full path that it leads to.</param>
internal sealed record OutsideLink(string Link, string Target) : MissingInclude
{
    public override Problem ToProblem(Span at, string name) =>
        new(
            Rule.IncludeNotFound,
            at,
            $"'{name}' is reached through the link '{Link}', which leads out of the prompt root to '{Target}'. A build follows such a link, but the loader and the tool include nothing from outside the root. Move or copy the file into it."
        );
}
