using PromptGen.Compiler.Shared;

namespace PromptGen.Compiler.Model;

/// <summary>The markup that a template writes on any of its paths.</summary>
/// <param name="Tags">The names of its tags, but for those that values make.</param>
/// <param name="OpenFence">A fence that it leaves open at its end.</param>
/// <param name="HasAny">Whether it has a tag of any name, or a fence around a value.</param>
internal sealed record WrittenMarkup(IReadOnlyList<string> Tags, Fence OpenFence, bool HasAny)
{
    public static readonly WrittenMarkup None = new([], default, HasAny: false);
}
