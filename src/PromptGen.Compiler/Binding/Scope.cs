using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;

namespace PromptGen.Compiler.Binding;

/// <summary>What a name stands for: its value, and what an editor would say it is.</summary>
internal sealed record Resolved(BoundExpression Value, NamedSymbol? Symbol = null);

/// <summary>The names that one block brings in.</summary>
internal sealed class Scope
{
    /// <param name="site">Where the block stands.</param>
    /// <param name="owned">The statements whose assignments make variables of this scope.</param>
    public Scope(Site site, IEnumerable<Node>? owned = null)
        : this(site.Scope, Dialect.NameComparer(site.Dialect))
    {
        foreach (var node in Enumerable.Reverse([.. owned?.Descendants() ?? []]))
        {
            if (((node as AssignNode)?.Target ?? (node as CaptureNode)?.Target) is { } target)
                Assigned[target.Name] = target;
        }
    }

    private Scope(Scope? outer, IEqualityComparer<string> names)
    {
        Outer = outer;
        Values = new(names);
        Assigned = new(names);
    }

    /// <summary>The scope around it, within its file.</summary>
    public Scope? Outer { get; }

    /// <summary>Whether its names are a loop's, which an assignment does not change in place.</summary>
    public bool IsLoop { get; init; }

    public bool IsFunction { get; init; }

    public Dictionary<string, Resolved> Values { get; }

    /// <summary>The first assignment to each name. The name becomes a variable when it is first met.</summary>
    public Dictionary<string, Declaration> Assigned { get; }

    /// <summary>Gives the assigned variables their first values, before the block runs.</summary>
    public List<BoundStatement> Prologue { get; } = [];

    /// <summary>The names that it has so far, for a loop's filter, which sees nothing that the body assigns.</summary>
    public Scope BeforeAssignments()
    {
        var scope = new Scope(Outer, Values.Comparer);
        foreach (var name in Values)
            scope.Values[name.Key] = name.Value;

        return scope;
    }

    /// <summary>This scope and those around it.</summary>
    public IEnumerable<Scope> Chain()
    {
        for (var scope = this; scope is not null; scope = scope.Outer)
            yield return scope;
    }
}
