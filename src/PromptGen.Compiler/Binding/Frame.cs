using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;

namespace PromptGen.Compiler.Binding;

/// <summary>A function that a template defines.</summary>
internal sealed record OwnFunction(Symbol Name, int ParameterCount, NamedSymbol Declared);

/// <summary>One file being bound: the prompt itself, or one use of an include.</summary>
internal sealed class Frame(ParsedPrompt file, Site? caller = null, IncludeUse? use = null)
{
    public ParsedPrompt File { get; } = file;

    /// <summary>Where the include stands.</summary>
    public Site? Caller { get; } = caller;

    public IncludeUse? Use { get; } = use;

    public int Depth { get; } = caller is null ? 0 : caller.Frame.Depth + 1;

    public Dictionary<string, Resolved> Arguments { get; } = new(use?.NameComparer);

    /// <summary>The arguments that the file has used.</summary>
    public HashSet<string> ReadArguments { get; } = new(use?.NameComparer);

    public Dictionary<string, OwnFunction> Functions { get; } = [];

    /// <summary>The context that a partial was given, or null if it sees its includer's names.</summary>
    public BoundExpression? BaseContext { get; init; }

    public string Indent { get; init; } = "";

    /// <summary>Whether the file has a list of inputs of its own, and so takes no other name from its includer.</summary>
    public bool DeclaresInputs => HasOwnInputs(File);

    public bool IsIsolated => Use?.Node.Scope == IncludeScope.Isolated;

    /// <summary>Whether what the file assigns is its includer's.</summary>
    public bool SharesVariables => Use is { } use && Shares(use.Node, use.From, File);

    /// <summary>What an included file declares of a name that it is passed, or takes from its includer.</summary>
    public InputDeclaration? DeclarationOf(string name) =>
        File.Document.DeclarationOf(name)
        ?? File.Document.Inputs.Concat(File.Document.Extras)
            .FirstOrDefault(input => Arguments.Comparer.Equals(input.Name, name));

    /// <summary>A file of another syntax, or with inputs of its own, keeps its own rules.</summary>
    public static bool Shares(IncludeNode include, ParsedPrompt from, ParsedPrompt target) =>
        include.Scope == IncludeScope.Shared
        && target.Document.Dialect == from.Document.Dialect
        && !HasOwnInputs(target);

    private static bool HasOwnInputs(ParsedPrompt file) =>
        file.Document.Format.Rules.UndeclaredNames == UndeclaredNames.Refused
        && file.Document.Inputs.Exists(input => !input.IsPlain);
}
