using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>How a template uses a value whose type is not declared.</summary>
internal sealed class Usage
{
    private readonly List<(string Name, Usage Usage)> _members = [];
    private readonly Dictionary<string, Usage> _byName = [];
    private Usage? _item;
    private PromptType? _demanded;
    private Uses _uses;

    [Flags]
    private enum Uses
    {
        None = 0,
        Printed = 1,
        Tested = 2,
        Optional = 4,
        Sized = 8,
        Opaque = 16,
    }

    /// <summary>What to take when its use says no more than that it is printed.</summary>
    public PromptType? Fallback { get; init; }

    public bool HasDemand => _demanded is not null;

    public void MarkAsPrinted() => _uses |= Uses.Printed;

    public void MarkAsTested() => _uses |= Uses.Tested;

    /// <summary>It has a fallback, or is compared with null.</summary>
    public void MarkAsOptional() => _uses |= Uses.Optional;

    public void MarkAsSized() => _uses |= Uses.Sized;

    /// <summary>It is used in a way that fits many types, such as being printed as JSON.</summary>
    public void MarkAsOpaque() => _uses |= Uses.Opaque;

    /// <summary>Gives the usage of its items.</summary>
    public Usage MarkAsList() => _item ??= new Usage();

    /// <summary>Gives the usage of one of its members.</summary>
    public Usage MarkAsRecord(string member)
    {
        if (!_byName.TryGetValue(member, out var usage))
        {
            usage = new Usage();
            _byName[member] = usage;
            _members.Add((member, usage));
        }

        return usage;
    }

    /// <summary>Its use needs this type. The first demand wins.</summary>
    public void Demand(PromptType type) => _demanded ??= type;

    /// <summary>It stands beside a fraction, which wins over any demand so far.</summary>
    public void WidenToFraction() => _demanded = PromptType.Double;

    /// <param name="allOptional">Whether every member may be absent, as in other tools' formats.</param>
    /// <param name="depth">How many records and lists enclose it.</param>
    public PromptType ToType(bool allOptional, int depth = 0)
    {
        var type = depth > Limits.Nesting ? PromptType.Any : Choose(allOptional, depth);
        var isOptional = allOptional || Is(Uses.Optional) || (Is(Uses.Tested) && type is not ListType && !type.IsBool);
        return type with { IsNullable = type.IsNullable || isOptional };
    }

    private bool Is(Uses any) => (_uses & any) != Uses.None;

    private PromptType Choose(bool allOptional, int depth)
    {
        if (_demanded is not (null or ScalarType))
            return _demanded;

        var hasOnlySize =
            _members.Count > 0
            && _members.TrueForAll(member => member.Name == "size" || (allOptional && member.Name == "length"));
        if (_members.Count > 0 && !hasOnlySize)
            return _item is not null || Is(Uses.Opaque | Uses.Printed) ? PromptType.Any : ToRecord(allOptional, depth);
        if (_item is not null)
            return new ListType(
                Is(Uses.Opaque) && _item._members.Count > 0
                    ? PromptType.Any
                    : _item.ToType(allOptional, depth + 1) with
                    {
                        IsNullable = false,
                    }
            );

        return Fallback ?? _demanded ?? Guess(isSized: hasOnlySize || Is(Uses.Sized));
    }

    private RecordType ToRecord(bool allOptional, int depth)
    {
        var shape = new RecordShape();
        shape.Fields.AddRange(
            _members.Select(member => new Field(member.Name, member.Usage.ToType(allOptional, depth + 1)))
        );
        return new RecordType(shape);
    }

    private PromptType Guess(bool isSized) =>
        Is(Uses.Opaque) ? PromptType.Any
        : Is(Uses.Printed) ? PromptType.String
        : isSized ? new ListType(PromptType.String)
        : Is(Uses.Tested) && !Is(Uses.Optional) ? PromptType.Bool
        : PromptType.String;
}
