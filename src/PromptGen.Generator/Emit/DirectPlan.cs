using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Types;

namespace PromptGen.Generator.Emit;

/// <summary>What a declaration must know of the code after it. The method is written again until a draft adds nothing.</summary>
internal sealed class DirectPlan(Literals literals)
{
    private readonly Dictionary<Symbol, PromptType> _changing = [];
    private readonly Dictionary<int, List<ValuePath>> _kept = [];
    private readonly Dictionary<string, string> _texts = [];

    /// <summary>Whether the current draft has added something.</summary>
    public bool HasGrown { get; set; }

    /// <summary>The type of a variable that an inner block assigns, or null for any other.</summary>
    public PromptType? TypeOfChanging(Symbol variable) => _changing.TryGetValue(variable, out var type) ? type : null;

    /// <summary>Makes room in a changing variable for a value. It keeps a C# type while all its values have the same one.</summary>
    public PromptType Admit(Symbol variable, Code value)
    {
        var (before, given) = (TypeOfChanging(variable), StoredType(value));
        var after =
            before is null or NullType ? given
            : given is NullType || given == before ? before
            : PromptType.Any;
        HasGrown |= after != before;
        return _changing[variable] = after;
    }

    /// <summary>Asks that a list or an object be made a template value only once.</summary>
    public void Keep(ValuePath path)
    {
        if (!KeptOf(path.Root).Contains(path))
        {
            _kept[path.Root] = [.. KeptOf(path.Root), path];
            HasGrown = true;
        }
    }

    public List<ValuePath> KeptOf(int root) => _kept.TryGetValue(root, out var paths) ? paths : [];

    /// <summary>A string's literal. A library that packs its text stores it once, however many drafts there are.</summary>
    public string Literal(string text) =>
        _texts.TryGetValue(text, out var literal) ? literal : _texts[text] = literals.Of(text);

    private static PromptType StoredType(Code value) =>
        value.Type switch
        {
            NullType => new NullType(),
            { IsText: true } => PromptType.String,
            ScalarType { Scalar.IsNative: true } type when value.Bounds is not { FitsInt: false } => new ScalarType(
                type.Scalar
            )
            {
                IsFloat = type.IsFloat,
                IsNullable = true,
            },
            _ => PromptType.Any,
        };
}
