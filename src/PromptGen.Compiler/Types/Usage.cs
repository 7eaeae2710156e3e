using PromptGen.Compiler.Text;

namespace PromptGen.Compiler.Types;

/// <summary>How a template uses a value whose type is not declared.</summary>
internal sealed class Usage
{
    private readonly List<(string Name, Usage Usage)> _members = [];
    private readonly Dictionary<string, Usage> _byName = [];
    private readonly List<PromptType> _keys = [];
    private readonly List<PromptType> _peers = [];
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
        OnlyAList = 32,
        TypeMatters = 64,
        WholenessMatters = 128,
        Declared = 256,
        Possible = 512,
        Key = 1024,
        Untraced = 2048,
        TruthMatters = 4096,
    }

    /// <summary>What to take when its use says no more than that it is printed.</summary>
    public PromptType? Fallback { get; init; }

    public bool HasDemand => _demanded is not null;

    /// <summary>Whether the template does something with it that only a list allows.</summary>
    public bool IsOnlyAList => Is(Uses.OnlyAList) || _item is { _members.Count: > 0 };

    /// <summary>Whether an include's declaration gave it its type, which is then no guess.</summary>
    public bool IsDeclared => Is(Uses.Declared);

    /// <summary>Whether only a value can say if the name means this one, so that a caller may leave it out.</summary>
    public bool MayBeUnmeant => Is(Uses.Possible);

    /// <summary>Whether it is a member that is named as a key, and so must be spelled exactly in a dictionary.</summary>
    public bool IsKey => Is(Uses.Key);

    public bool IsPrinted => Is(Uses.Printed);

    public bool IsBlank => _uses == Uses.None && _demanded is null && _item is null && _members.Count == 0;

    public Usage? Item => _item;

    public Usage? MemberNamed(string name) => _byName.TryGetValue(name, out var member) ? member : null;

    /// <summary>A member's name in the case in which the template first wrote it.</summary>
    public string InKnownCase(string member) =>
        _byName.ContainsKey(member) ? member : Spelling.InCaseOf(_members.Select(known => known.Name), member);

    public void MarkAsPrinted() => _uses |= Uses.Printed;

    public void MarkAsTested() => _uses |= Uses.Tested;

    /// <summary>It has a fallback, or is compared with null.</summary>
    public void MarkAsOptional() => _uses |= Uses.Optional;

    public void MarkAsSized() => _uses |= Uses.Sized;

    /// <summary>It is used in a way that fits many types, such as being printed as JSON.</summary>
    public void MarkAsOpaque() => _uses |= Uses.Opaque;

    /// <summary>Its items go where their uses are not seen, as into a list of any.</summary>
    public void MarkAsUntraced() => _uses |= Uses.Untraced;

    public void MarkThatTruthMatters() => _uses |= Uses.TruthMatters;

    public void MarkAsKey() => _uses |= Uses.Key;

    public void MarkAsPossible() => _uses |= Uses.Possible;

    /// <summary>A number in its place, or among its items, would give another result than the same digits as text.</summary>
    public void MarkThatTypeMatters() => _uses |= Uses.TypeMatters;

    /// <summary>A whole number in its place would give another result than the same number as a double.</summary>
    public void MarkThatWholenessMatters() => _uses |= Uses.WholenessMatters;

    /// <summary>Gives the usage of its items. Text and dictionaries have items too.</summary>
    public Usage MarkAsSequence() => _item ??= new Usage();

    /// <summary>Gives the usage of its items.</summary>
    public Usage MarkAsList()
    {
        _uses |= Uses.OnlyAList;
        return MarkAsSequence();
    }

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

    /// <summary>An item of it is looked up by a key that is not known to be a number.</summary>
    public void MarkAsKeyedBy(PromptType key)
    {
        _uses |= Uses.Opaque;
        _keys.Add(key);
    }

    /// <summary>It is compared with a value whose type may not be settled yet.</summary>
    public void MarkAsComparedWith(PromptType peer) => _peers.Add(peer);

    /// <summary>Its use needs this type. The first demand wins.</summary>
    public void Demand(PromptType type) => _demanded ??= type;

    /// <summary>An include declares it to be of this type.</summary>
    public void Declare(PromptType type)
    {
        _uses |= HasDemand ? Uses.None : Uses.Declared;
        Demand(type);
    }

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

    /// <summary>What else the value could be, where that would change the result, or null.</summary>
    /// <param name="type">What <see cref="ToType"/> gave.</param>
    /// <param name="typeMatters">Whether that is so of the list that holds it.</param>
    public Doubt? DoubtAbout(PromptType type, bool typeMatters)
    {
        if (IsDeclared || (Fallback is not null && type is not (ListType or RecordType)))
            return null;

        return type switch
        {
            ScalarType { IsText: true } when Is(Uses.TruthMatters) => Doubt.TextOrFalse,
            ScalarType { IsText: true } when HasDemand => null,
            ScalarType { IsText: true } when typeMatters || Is(Uses.TypeMatters) || !_peers.TrueForAll(EndsAsText) =>
                Doubt.TextOrNumber,
            ScalarType { IsText: true } when Is(Uses.Tested) => Doubt.TextOrFalse,
            ScalarType { Scalar.Family: ScalarFamily.Real } when Is(Uses.WholenessMatters) => Doubt.WholeOrFraction,
            ListType when !IsOnlyAList => Doubt.ListOrOther,
            ListType { Item: RecordType } when Is(Uses.Untraced | Uses.Printed) => Doubt.MoreMembers,
            RecordType when _members is [("length", _)] => Doubt.ListOrOther,
            _ => null,
        };
    }

    /// <summary>Whether the type of its items changes the result, given <paramref name="inherited"/> from the list that holds it.</summary>
    public bool TypeOfItemsMatters(bool inherited) => inherited || Is(Uses.TypeMatters | Uses.Printed | Uses.Untraced);

    private static bool EndsAsText(PromptType type) =>
        type is InferredType { Usage: var usage }
            ? (usage.Fallback ?? usage._demanded)?.IsText ?? !usage.Is(Uses.Opaque)
            : type.IsText;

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
            return _keys.Exists(EndsAsText) ? PromptType.Any : ToList(_item, allOptional, depth);

        return Fallback ?? _demanded ?? Guess(isSized: hasOnlySize || Is(Uses.Sized));
    }

    private ListType ToList(Usage item, bool allOptional, int depth) =>
        new(
            Is(Uses.Opaque) && item._members.Count > 0
                ? PromptType.Any
                : item.ToType(allOptional, depth + 1) with
                {
                    IsNullable = false,
                }
        );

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
