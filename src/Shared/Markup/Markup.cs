#if PROMPTGEN_COMPILER
namespace PromptGen.Compiler.Shared;

#else
namespace PromptGen.Shared;

#endif

/// <summary>What a piece of text may do to the markup around it.</summary>
/// <remarks>Generated code holds these numbers.</remarks>
internal enum Trust
{
    /// <summary>The program's own value. It is sent as it is, and is not read as markup.</summary>
    Value = 0,

    /// <summary>The template wrote it.</summary>
    Template = 1,
    Untrusted = 2,

    /// <summary>The template's markup, with untrusted text in it that has been guarded already.</summary>
    Guarded = 3,
}

/// <summary>A run of backticks or tildes. The default value is none.</summary>
internal readonly record struct Fence(char Mark, int Length);

/// <summary>The markup that a value stands in.</summary>
internal struct Surroundings
{
    /// <summary>Whether it stands between a tag's brackets, and outside quotes.</summary>
    public bool IsInTag;

    /// <summary>The quote of the attribute that it stands in, if any.</summary>
    public char Quote;

    /// <summary>A fence that only the start of a line can end.</summary>
    public Fence Block;

    /// <summary>A fence that is written within a line, and can end anywhere.</summary>
    public Fence Inline;
}

/// <summary>The tags and code fences in a template's own text. The compiler and the runtime both read it this way.</summary>
internal sealed class Markup
{
    /// <summary>Stands for a value.</summary>
    public const char Hole = '\uFFFC';

    /// <summary>Stands between two messages. No markup spans it.</summary>
    public const char Break = '\0';

    /// <summary>Ends the name of a tag that the template numbers, and stands for any digits.</summary>
    public const char AnyNumber = '#';

    private readonly List<int> _holes;

    /// <param name="skeleton">The text, with a <see cref="Hole"/> for each value.</param>
    /// <param name="holes">Where those are, in order.</param>
    /// <param name="isFragment">Whether it becomes a value, so that it may start or end inside a tag.</param>
    public Markup(string skeleton, List<int> holes, bool isFragment)
    {
        (Skeleton, _holes) = (skeleton, holes);
        Around = new Surroundings[holes.Count];
        new MarkupTags(this, isFragment).Scan();
        new MarkupFences(this).Scan();
    }

    public string Skeleton { get; }

    /// <summary>For each hole.</summary>
    public Surroundings[] Around { get; }

    /// <summary>Where the name of each tag is. A name may have holes.</summary>
    public List<(int Start, int End)> TagNames { get; } = [];

    /// <summary>The fence that is still open at the end.</summary>
    public Fence OpenFence { get; set; }

    public static bool IsNameCharacter(char next) => char.IsLetterOrDigit(next) || next is '_' or '-' or ':' or '.';

    /// <summary>The index of the first hole at or after a place.</summary>
    public int HoleFrom(int place) => _holes.BinarySearch(place) is var index && index < 0 ? ~index : index;

    /// <summary>The indexes of the holes between two places.</summary>
    public IEnumerable<int> Between(int start, int end) =>
        Enumerable.Range(HoleFrom(start), HoleFrom(end) - HoleFrom(start));
}
