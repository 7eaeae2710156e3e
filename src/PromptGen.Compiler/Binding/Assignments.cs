using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Follows a template's variables through its branches and loops.</summary>
/// <param name="laterTypes">What an earlier pass found that each variable comes to hold. This pass adds to it.</param>
internal sealed class Assignments(Dictionary<Declaration, PromptType> laterTypes)
{
    private readonly Dictionary<Symbol, Declaration> _declarations = [];
    private readonly Dictionary<Symbol, Action> _whenReadUnset = [];
    private readonly Dictionary<Symbol, PromptType> _readInLoopAs = [];
    private readonly HashSet<Symbol> _set = [];
    private readonly List<Symbol> _order = [];

    /// <summary>Whether a loop read a variable as one type and then gave it another, so that binding must run again.</summary>
    public bool AreStale { get; private set; }

    public bool IsVariable(Symbol symbol) => _declarations.ContainsKey(symbol);

    /// <param name="name">Where it is first assigned.</param>
    /// <param name="first">The type of the value that it starts with.</param>
    /// <param name="whenReadUnset">Runs once, if some path reads it before any assignment.</param>
    public Symbol Introduce(Declaration name, PromptType first, Action? whenReadUnset)
    {
        var symbol = new Symbol(
            name.Name,
            laterTypes.TryGetValue(name, out var later) ? TypeRules.Either(first, later) : first
        );
        _declarations[symbol] = name;
        if (whenReadUnset is not null)
            _whenReadUnset[symbol] = whenReadUnset;

        return symbol;
    }

    /// <param name="symbol">Any symbol. What the template never assigns is left alone.</param>
    /// <param name="repeats">Whether the read can run again after assignments that follow it in the text.</param>
    public void Read(Symbol symbol, bool repeats)
    {
        if (repeats && IsVariable(symbol) && !_readInLoopAs.ContainsKey(symbol))
            _readInLoopAs[symbol] = symbol.Type;

        if (!_set.Contains(symbol) && _whenReadUnset.TryGetValue(symbol, out var act))
        {
            _whenReadUnset.Remove(symbol);
            act();
        }
    }

    public void Assign(Symbol symbol, PromptType type)
    {
        symbol.Type = TypeRules.Either(symbol.Type, type);
        MarkAsSet(symbol);
        if (_readInLoopAs.TryGetValue(symbol, out var read) && IsAnotherKind(read, symbol.Type))
        {
            laterTypes[_declarations[symbol]] = symbol.Type;
            AreStale = true;
            if (read is not NullType)
                (type as InferredType)?.Usage.MarkThatTypeMatters();
        }
    }

    /// <summary>Binds a block that may not run, and gives the variables that it is sure to set if it does.</summary>
    public (T Result, List<Symbol> Set) Perhaps<T>(Func<T> bind)
    {
        var before = _order.Count;
        var result = bind();
        var set = _order.GetRange(before, _order.Count - before);
        _order.RemoveRange(before, set.Count);
        _set.ExceptWith(set);
        return (result, set);
    }

    /// <summary>One of several blocks runs, so what they all set is set.</summary>
    public void Join(IEnumerable<IEnumerable<Symbol>> branches)
    {
        foreach (var symbol in branches.Aggregate(Enumerable.Intersect))
            MarkAsSet(symbol);
    }

    private static bool IsAnotherKind(PromptType read, PromptType now) =>
        read.GetType() != now.GetType()
        || (read is ListType one && now is ListType other && IsAnotherKind(one.Item, other.Item));

    private void MarkAsSet(Symbol symbol)
    {
        if (_set.Add(symbol))
            _order.Add(symbol);
    }
}
