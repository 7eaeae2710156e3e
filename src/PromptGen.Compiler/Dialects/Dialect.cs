using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Dialects;

/// <summary>What a parser is given.</summary>
/// <param name="Body">The template.</param>
/// <param name="DeclaredNames">The inputs that its file declares.</param>
/// <param name="Log">Takes errors and warnings.</param>
internal sealed record TemplateSource(Span Body, IReadOnlyList<string> DeclaredNames, ParseLog Log);

/// <summary>A value as the list that a loop runs over. With <paramref name="HasKeys"/>, each item is a <c>key</c> and the <c>value</c> that the template sees.</summary>
internal sealed record Iteration(BoundExpression Items, bool HasKeys = false)
{
    public static Iteration Through(FunctionSymbol function, BoundExpression source, PromptType item) =>
        new(new BoundCall(function, new ListType(item), source));

    public static PromptType KeyOf(MapType map) => map.Key.IsNumber ? map.Key : PromptType.String;

    public static RecordType Entry(PromptType key, PromptType value) =>
        new(new RecordShape { Fields = { new Field("key", key), new Field("value", value) } });
}

/// <summary>A template syntax: how it is parsed, and what its constructs mean. The defaults are PromptGen's own rules.</summary>
internal abstract class Dialect
{
    /// <summary>As <c>syntax:</c> spells it.</summary>
    public abstract string Name { get; }

    /// <summary>False for one that only its own format uses.</summary>
    public virtual bool CanBeChosen => true;

    public virtual bool HasPlaceholders => true;

    /// <summary>Whether a placeholder can only be text, so that even a template with errors shows its inputs' types.</summary>
    public virtual bool PrintsOnly => false;

    public virtual FunctionCatalog Functions => FunctionCatalog.Empty;

    /// <summary>Whether <c>Name</c> and <c>name</c> are one variable, input or argument.</summary>
    public virtual bool NamesIgnoreCase => false;

    /// <summary>Whether <c>doc.Title</c> and <c>doc.title</c> are one member of an undeclared object.</summary>
    public virtual bool MembersIgnoreCase => false;

    /// <summary>What else a <c>$name</c> that nothing assigns may have been meant as.</summary>
    public virtual string? UnassignedLocalAdvice => null;

    /// <summary>Whether what a loop's body assigns is gone after each pass.</summary>
    public virtual bool LoopsHaveScope => false;

    /// <summary>Whether what a block assigns is gone after it, where the block makes text or is a loop's <c>else</c>.</summary>
    public virtual bool BlocksHaveScope => false;

    /// <summary>Whether 2 and 2.0 print differently, so that a <c>number</c> that is whole must be given as a whole number.</summary>
    public virtual bool TellsWholeNumbers => false;

    /// <summary>Whether a text can be indexed.</summary>
    public virtual bool IndexesText => false;

    /// <summary>Whether the text "0" finds a list's first item, as the number does.</summary>
    public virtual bool TakesTextAsIndex => true;

    /// <summary>Whether the size of null is null, and not 0.</summary>
    public virtual bool NullHasNoSize => false;

    /// <summary>Whether a dictionary without such a key has a <c>size</c>.</summary>
    public virtual bool DictionariesHaveSize => false;

    /// <summary>Finds a member or an item at run time.</summary>
    public virtual FunctionSymbol LookUp => RuntimeFunctions.Entry;

    /// <summary>Whether a name that the current context lacks is looked for in the ones around it.</summary>
    public virtual bool LooksOutward => false;

    /// <summary>The name of a loop's current key, if it has one.</summary>
    public virtual string? LoopKey => null;

    /// <summary>Compares the names that files of these syntaxes share.</summary>
    public static StringComparer NameComparer(params IEnumerable<Dialect> dialects) =>
        dialects.Any(dialect => dialect.NamesIgnoreCase) ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    /// <exception cref="ProblemException">The template has an error that the parser cannot go on from.</exception>
    public abstract IReadOnlyList<Node> Parse(TemplateSource source);

    /// <summary>The names that a template with errors seems to use, so that its method keeps its parameters.</summary>
    public virtual IEnumerable<string> GuessNames(Span body) =>
        NameGuess.InTags(body).Where(name => !NameGuess.IsKeyword(name));

    /// <summary>Whether a template whose last character is no line break still leaves off at the start of a line.</summary>
    public virtual bool EndsLine(Span body, IReadOnlyList<Node> nodes) => false;

    /// <summary>The value as this syntax prints it.</summary>
    public virtual BoundExpression Print(BoundExpression value) => value;

    /// <summary>Whether a literal passes a test.</summary>
    public virtual bool IsTrue(object? literal) => literal is not (null or "" or false or 0 or 0L or 0.0 or 0m);

    /// <summary>A checked call of one of this syntax's functions, or what its arguments' types reduce it to.</summary>
    public virtual BoundExpression Specialize(BoundCall call) => call;

    /// <summary>What a name after a dot means where this syntax gives it a meaning of its own, or null.</summary>
    public virtual BoundExpression? Property(BoundExpression target, string name) => null;

    /// <summary>The value as this syntax tests it.</summary>
    public virtual BoundExpression Truth(BoundExpression value) => value;

    /// <summary>Whether a block that makes a value its context runs.</summary>
    public virtual BoundExpression Opens(BoundExpression value, LoopStyle style) => Truth(value);

    /// <summary>A comparison or arithmetic as this syntax works it out, or null if the shared rules serve.</summary>
    /// <param name="kind">The operator.</param>
    /// <param name="left">Its left operand.</param>
    /// <param name="right">Its right operand.</param>
    /// <param name="type">The result's type by the shared rules, or null if they refuse these operands.</param>
    public virtual BoundExpression? Operate(
        BinaryOperator kind,
        BoundExpression left,
        BoundExpression right,
        PromptType? type
    ) => null;

    public virtual BoundExpression Negate(BoundExpression number, PromptType type) =>
        new BoundUnary(UnaryOperator.Negate, number, type);

    /// <summary>How a loop runs over a value that is not known to be a list, or null if it cannot.</summary>
    public virtual Iteration? Iterate(BoundExpression source, LoopStyle style) =>
        source.Type switch
        {
            MapType map => Iteration.Through(
                RuntimeFunctions.Items,
                source,
                Iteration.Entry(Iteration.KeyOf(map), map.Value)
            ),
            AnyType or NullType => Iteration.Through(RuntimeFunctions.Items, source, PromptType.Any),
            _ => null,
        };

    /// <summary>Whether a member of that name is the size of a list or a text.</summary>
    public virtual bool IsSize(string member) => member == "size";

    /// <summary>A member of a date, as Scriban would name it.</summary>
    public virtual string DatePart(string member) => member;

    /// <summary>Whether a name can stand before a dot in a function's name.</summary>
    public virtual bool IsModule(string name) => false;

    /// <param name="name">The function that a template calls.</param>
    /// <param name="at">Where it does.</param>
    /// <param name="own">The functions that the template defines.</param>
    public virtual Problem UnknownFunction(string name, Span at, IEnumerable<string> own) =>
        Problems.UnknownFunction(at, "function", name, Functions.Names.Concat(own), Problems.PassItInstead);

    /// <summary>The text that prints a name with its members, or null if this syntax cannot.</summary>
    public virtual string? Placeholder(string path) => $"{{{{ {path} }}}}";

    /// <summary>The text that sends some braces and their content as they are, or null if this syntax has no escape for them.</summary>
    public virtual string? Literal(string text) => null;

    /// <summary>The text that adds an argument to an include, or null if includes take none.</summary>
    public virtual string? IncludeArgument(string name, string value) => null;

    protected static bool HasMembers(string path) => path.IndexOfAny(['.', '[']) >= 0;
}
