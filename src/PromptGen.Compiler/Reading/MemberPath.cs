using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Reading;

/// <summary>A part of an input, as in <c>docs.text</c>. A list stands for each of its items, with or without <c>[]</c>.</summary>
/// <param name="Path">The members below the input, as their types spell them, with dots between them.</param>
/// <param name="Type">The type of one value there.</param>
/// <param name="IsSeveral">Whether it may lead through a list.</param>
internal sealed record MemberPath(string Path, PromptType Type, bool IsSeveral)
{
    /// <summary>The start of the path, as far as types are known. The names after it are found at run time, in any spelling.</summary>
    public string KnownPath { get; private init; } = Path;

    public static string InputOf(string written) => NamesIn(written)[0];

    /// <exception cref="ProblemException">There is no such member.</exception>
    public static MemberPath Resolve(string written, Span at, PromptType input)
    {
        var names = NamesIn(written);
        var (type, isSeveral) = (ItemOf(input), input is ListType);
        var i = 1;
        for (; i < names.Length && !type.IsUnchecked; i++)
        {
            var shape = (type as RecordType)?.Shape;
            var field = shape?.Find(names[i])
                ?? throw new ProblemException(
                    Problems.UnknownMember(
                        at.Find(names[i]),
                        $"'{string.Join(".", names.Take(i))}'",
                        names[i],
                        shape?.Fields.ConvertAll(known => known.Name) ?? []
                    )
                );
            (names[i], type) = (field.Name, ItemOf(field.Type));
            isSeveral |= field.Type is ListType;
        }

        return new MemberPath(string.Join(".", names.Skip(1)), type, isSeveral || type.IsUnchecked)
        {
            KnownPath = string.Join(".", names.Take(i).Skip(1)),
        };
    }

    private static string[] NamesIn(string written) => written.Replace("[]", "").Split('.');

    private static PromptType ItemOf(PromptType type) => type is ListType list ? ItemOf(list.Item) : type;
}
