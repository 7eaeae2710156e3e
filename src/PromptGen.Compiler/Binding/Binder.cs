using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>One pass over a prompt's template and its includes. This part binds statements and finds the messages.</summary>
internal sealed partial class Binder(
    PromptUnit unit,
    InputTable inputs,
    TypeResolver types,
    CompileOptions options,
    string? outputSchema
)
{
    private const int MostProblems = 200;
    private static readonly string[] KnownRoles =
    [
        "system",
        "developer",
        "user",
        "assistant",
        "model",
        "tool",
        "function",
    ];

    private Frame _frame = new(unit.Root);
    private int _nesting;
    private int _statements;
    private long _characters;
    private string? _capturing;

    /// <summary>Whether role lines count: null until the first thing that prints decides it.</summary>
    private bool? _hasRoleLines;

    public List<Problem> Found { get; } = [];

    public List<Span> Examples { get; } = [];

    public List<(string Input, Span Span)> InputUses { get; } = [];

    /// <summary>Whether the template has roles, media or placed messages.</summary>
    public bool HasStructure { get; private set; }

    private bool IsForeign => _frame.File.Document.IsForeign;

    /// <exception cref="ProblemException">The template is past a limit.</exception>
    public List<BoundStatement> BindPrompt()
    {
        var body = BindFile(unit.Root);
        if (unit.Root.Document.Format != FileFormat.Prompty)
            return body;

        HasStructure = true;
        return
            body.Find(statement => statement is not BoundText text || text.Text.Trim().Length > 0)
                is BoundMark { Kind: MarkKind.Role }
            ? body
            : [new BoundMark(unit.Root.Body with { Length = 0 }, MarkKind.Role, new BoundLiteral("system")), .. body];
    }

    private BoundExpression Report(Problem problem)
    {
        if (Found.Count < MostProblems)
            Found.Add(problem);
        return BoundExpression.Error;
    }

    private List<BoundStatement> BindFile(ParsedPrompt file) =>
        BindScoped(Scope.For(file.Nodes), () => BindBlock(file.Nodes));

    private List<BoundStatement> BindScoped(Scope scope, Func<List<BoundStatement>> bind)
    {
        _frame.Scopes.Add(scope);
        var body = bind();
        _frame.Scopes.Remove(scope);
        body.InsertRange(0, scope.Prologue);
        return body;
    }

    private List<BoundStatement> BindNested(IReadOnlyList<Node> nodes, Span at)
    {
        if (++_nesting > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(at, "With its includes, the template"));
        var body = BindBlock(nodes);
        _nesting--;
        return body;
    }

    private List<BoundStatement> BindBlock(IReadOnlyList<Node> nodes)
    {
        var body = new List<BoundStatement>();
        foreach (var node in nodes)
        {
            _characters += node is TextNode or PrintNode ? node.Span.Length : 0;
            if (++_statements > Limits.Statements || _characters > Limits.ExpandedSize)
                throw new ProblemException(
                    Problems.Limit(
                        OutermostInclude() ?? node.Span,
                        "With its includes expanded, the template is past the limit of 16 MiB or 500,000 tags. Include less, or pass the text as an input."
                    )
                );

            if (
                _frame.Indent.Length > 0
                && node is TextNode or PrintNode
                && node.Span.File.LineStart(node.Span.Start) == node.Span.Start
            )
                body.Add(new BoundText(node.Span with { Length = 0 }, _frame.Indent));
            body.AddRange(BindStatement(node));
        }

        return body;
    }

    private IEnumerable<BoundStatement> BindStatement(Node node) =>
        node switch
        {
            TextNode => [Text(node.Span)],
            PrintNode print => [BindPrint(print)],
            RoleNode role => [BindRole(role)],
            RoleEscapeNode => (_hasRoleLines ??= false) ? [] : [Text(node.Span)],
            MediaNode media => [BindMedia(media)],
            SectionNode section => [Mark(node.Span, MarkKind.Section, BindText(section.Name))],
            ExampleNode => Note(() => Examples.Add(node.Span)),
            LookalikeNode lookalike => Note(() => CheckLookalike(lookalike)),
            IfNode choice => BindIf(choice),
            ForNode loop => BindFor(loop),
            WhileNode loop => [BindWhile(loop)],
            AssignNode assign => [BindAssign(assign)],
            CaptureNode capture => [BindCapture(capture)],
            FunctionNode function => [BindFunction(function)],
            JumpNode jump => [BindJump(jump)],
            _ => BindInclude((IncludeNode)node),
        };

    private static BoundStatement[] Note(Action action)
    {
        action();
        return [];
    }

    private BoundText Text(Span span)
    {
        var text = span.Text;
        if (!string.IsNullOrWhiteSpace(text))
            _hasRoleLines ??= false;

        // Only the template's own lines are indented, never a value's.
        if (_frame.Indent.Length > 0)
        {
            _characters += (long)_frame.Indent.Length * text.Count(c => c == '\n');
            text =
                _characters > Limits.ExpandedSize
                    ? text
                    : text.Substring(0, text.Length - 1).Replace("\n", "\n" + _frame.Indent) + text[text.Length - 1];
        }

        return new BoundText(span, text);
    }

    private BoundStatement BindPrint(PrintNode print)
    {
        var value = Bind(print.Value);
        if (value.Type is MessagesType)
            _hasRoleLines ??= true;
        _hasRoleLines ??= false;
        if (value.Type is MessagesType or MediaType)
            return Mark(print.Span, value.Type is MediaType ? MarkKind.Media : MarkKind.Messages, value);

        RefuseContent(value, print.Value.Span);
        TypeRules.UsageOf(value)?.IsPrinted = true;
        return new BoundPrint(
            print.Span,
            _frame.Syntax switch
            {
                "handlebars" when value.Type is ListType or AnyType => new BoundCall(
                    "_print_js",
                    PromptType.String,
                    value
                ),
                "jinja"
                    when value.Type is ListType or AnyType
                        || value.Type.IsBool
                        || value is BoundBinary { Operator: "/" } => new BoundCall(
                    "_print_py",
                    PromptType.String,
                    value
                ),
                _ => value,
            }
        );
    }

    private void RefuseContent(BoundExpression value, Span at)
    {
        if (value.Type is not ScalarType && value.Type.Reach().Any(part => part is MessagesType or MediaType))
            Report(
                Problems.WrongType(
                    at,
                    $"'{at.Text}' holds messages or media, which are not text. Print each one alone, where it should go."
                )
            );
    }

    private BoundStatement BindRole(RoleNode role)
    {
        var isNativeLine = !IsForeign && role.Role.Span == role.Span;
        if (isNativeLine && !(_hasRoleLines ??= true))
            return Text(role.Span);

        var name = BindText(role.Role);
        if (name is BoundLiteral { Value: string known } && !KnownRoles.Contains(known))
            Report(Problems.UnknownValue(role.Role.Span.Find(known), "a message's role", known, KnownRoles));
        return Mark(role.Span, MarkKind.Role, name);
    }

    private BoundMark BindMedia(MediaNode media)
    {
        var url = Bind(media.Url);
        return url.Type is MediaType
            ? Mark(media.Span, MarkKind.Media, url)
            : Mark(
                media.Span,
                MarkKind.MediaUrl,
                Expect(url, 's', media.Url.Span),
                media.MediaType is null ? BoundExpression.Null : BindText(media.MediaType)
            );
    }

    private BoundExpression BindText(Expression text) => Expect(Bind(text), 's', text.Span);

    private BoundMark Mark(Span at, MarkKind kind, params BoundExpression[] arguments)
    {
        if (_capturing is not null)
            Report(
                Problems.Unsupported(
                    at,
                    $"A role, media or placed messages inside '{_capturing}'",
                    "That block makes plain text; move this out of it."
                )
            );
        HasStructure = true;
        return new BoundMark(at, kind, arguments);
    }

    private List<BoundStatement> BindIf(IfNode choice)
    {
        var branches = choice
            .Branches.Select(branch => new BoundBranch(
                BindCondition(branch.Condition),
                BindNested(branch.Body, choice.Span)
            ))
            .ToList();
        var otherwise = BindNested(choice.Else, choice.Span);

        // Every branch is checked first. Then those that an include's fixed arguments decide are settled here.
        branches.RemoveAll(branch => branch.Condition is BoundLiteral { Value: false or null });
        if (branches.FindIndex(branch => branch.Condition is BoundLiteral { Value: true }) is >= 0 and var certain)
        {
            otherwise = [.. branches[certain].Body];
            branches.RemoveRange(certain, branches.Count - certain);
        }

        return branches.Count == 0 ? otherwise : [new BoundIf(choice.Span, branches, otherwise)];
    }

    private BoundAssign BindAssign(AssignNode assign)
    {
        var value = Bind(assign.Value);
        return new BoundAssign(assign.Span, Assignable(assign.Name, assign.Span, value.Type), value);
    }

    private BoundCapture BindCapture(CaptureNode capture)
    {
        var body = Capturing("capture", () => BindNested(capture.Body, capture.Span));
        return new BoundCapture(capture.Span, Assignable(capture.Name, capture.Span, PromptType.String), body);
    }

    private BoundFunction BindFunction(FunctionNode function)
    {
        var name = new Symbol(function.Name, PromptType.Any);
        _frame.Functions[function.Name] = (name, function.Parameters.Count);
        var parameters = function.Parameters.Select(parameter => new Symbol(parameter, PromptType.Any)).ToList();
        var scope = new Scope();
        parameters.ForEach(parameter => scope.Values[parameter.Name] = new BoundVariable(parameter));

        var loops = _loops;
        _loops = [];
        var body = Capturing("func", () => BindScoped(scope, () => BindNested(function.Body, function.Span)));
        _loops = loops;
        return new BoundFunction(function.Span, name, parameters, body);
    }

    private List<BoundStatement> Capturing(string keyword, Func<List<BoundStatement>> bind)
    {
        var (outer, hasRoleLines) = (_capturing, _hasRoleLines);
        _capturing = outer == "func" ? outer : keyword;
        _hasRoleLines ??= false;
        var body = bind();
        (_capturing, _hasRoleLines) = (outer, hasRoleLines);
        return body;
    }

    private BoundJump BindJump(JumpNode jump)
    {
        if (jump.Keyword == "ret" ? _capturing != "func" : _loops.Count == 0 && !IsLonePartial)
            Report(
                Problems.Syntax(
                    jump.Span,
                    $"'{jump.Keyword}' must stand inside a {(jump.Keyword == "ret" ? "func" : "loop")}. Use 'if' to leave text out."
                )
            );
        return new BoundJump(
            jump.Span,
            jump.Keyword,
            jump.Value is null ? null : Expect(Bind(jump.Value), 'a', jump.Span)
        );
    }
}
