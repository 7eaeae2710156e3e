using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;

namespace PromptGen.Compiler.Binding;

/// <summary>A list that grows at its front, and shares its rest with the list that it grew from.</summary>
internal sealed record Link<T>(T Value, Link<T>? Outer)
    where T : class
{
    public T? At(int depth) => depth == 0 ? Value : Outer?.At(depth - 1);

    public int Count => 1 + (Outer?.Count ?? 0);
}

/// <summary>A value whose members are read without naming it. <paramref name="MayBeTrue"/> is set where it is known only at run time, and <c>true</c> keeps the outer one.</summary>
internal sealed record ValueContext(BoundExpression Value, bool MayBeTrue = false);

/// <summary>A block whose output becomes a value.</summary>
internal enum TextBlock
{
    None,
    Capture,
    Function,
}

/// <summary>Where in a template something is bound: all that its meaning depends on. Each block makes its own, so nothing has to be undone.</summary>
internal sealed record Site(Frame Frame)
{
    public Scope? Scope { get; init; }

    public Link<ValueContext>? Contexts { get; init; }

    public Link<Loop>? Loops { get; init; }

    /// <summary>Whether the nearest loop is one that repeats an include, and so no jump's target.</summary>
    public bool IsInRepeatedInclude { get; init; }

    public TextBlock TextBlock { get; init; }

    /// <summary>Whether it stands in a loop or a function, and so can run again after what follows it.</summary>
    public bool Repeats { get; init; }

    /// <summary>How many blocks stand around it, in its includers too.</summary>
    public int Nesting { get; init; }

    /// <summary>Whether the template is ready for the value to be missing, so that a run-time member may be.</summary>
    public bool IsLenient { get; private init; }

    public Dialect Dialect => Frame.File.Document.Dialect;

    public CheckingRules Rules => Frame.File.Document.Format.Rules;

    public Site Lenient(bool when = true) => when && !IsLenient ? this with { IsLenient = true } : this;

    /// <summary>This site, then the include that led to its file, and so on to the prompt itself.</summary>
    public IEnumerable<Site> Chain()
    {
        for (var site = this; site is not null; site = site.Frame.Caller)
            yield return site;
    }

    /// <summary>The variables and arguments that can be read from here, outermost first within each file.</summary>
    public IEnumerable<string> VisibleNames() =>
        VisibleChain()
            .SelectMany(site =>
                (site.Scope?.Chain() ?? [])
                    .Reverse()
                    .SelectMany(scope => scope.Values.Keys)
                    .Concat(site.Frame.Arguments.Keys)
            );

    /// <summary>The part of <see cref="Chain"/> whose variables can be seen from here.</summary>
    public IEnumerable<Site> VisibleChain()
    {
        for (var site = this; site is not null; site = site.Frame.IsIsolated ? null : site.Frame.Caller)
            yield return site;
    }
}
