using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Inlines includes, and connects their inputs to arguments and to the includer's names.</summary>
internal sealed partial class Binder
{
    private readonly Dictionary<Span, IncludeUse?> _uses = [];
    private readonly List<(Frame Frame, Argument Argument)> _unreadArguments = [];

    public IEnumerable<IncludeUse> Includes => _uses.Values.OfType<IncludeUse>();

    private static InputDeclaration? DeclarationIn(ParsedPrompt file, string name) =>
        file.Document.Inputs.Find(input => input.Name == name)
        ?? file.Document.Extras.Find(input => input.Name == name);

    private static bool DeclaresInputs(ParsedPrompt file) =>
        file.Document.Format == FileFormat.Native && file.Document.Inputs.Exists(input => !input.IsPlain);

    private Span? OutermostInclude() => Chain().LastOrDefault(frame => frame.Use is not null)?.Use!.Node.PathSpan;

    private List<BoundStatement> BindInclude(IncludeNode include)
    {
        if (include.Path == PromptUnit.PartialBlock)
            return BindPartialBlock(include);
        if (!_uses.TryGetValue(include.PathSpan, out var use))
            _uses[include.PathSpan] = use = Resolve(include);

        var body = new List<BoundStatement>();
        var arguments = include
            .Arguments.Select(argument => (Argument: argument, Value: Bind(argument.Value)))
            .ToList();
        if (use is null || IsCycle(use))
            return include.Block is null ? body : BindNested(include.Block, include.Span);
        if (_frame.Depth == Limits.IncludeDepth)
            throw new ProblemException(
                Problems.Limit(
                    OutermostInclude()!.Value,
                    $"Includes are nested deeper than the limit of {Limits.IncludeDepth}. Flatten them."
                )
            );

        var context =
            include.Context is null ? ContextValue(0)
            : include.Context is ContextExpression own ? ContextValue(own.Depth)
            : Keep("context", Bind(include.Context), include.Span, body);
        var frame = new Frame(use.Target, _frame, use)
        {
            BaseContext = context,
            Indent = include.Indent.Length > 0 ? _frame.Indent + include.Indent : "",
        };
        foreach (var (argument, value) in arguments)
            frame.Arguments[argument.Name!] = Keep(
                argument.Name!,
                Fit(value, DeclarationIn(use.Target, argument.Name!), argument.Value.Span, include),
                include.Span,
                body
            );

        _frame = frame;
        var unread = _unreadArguments.Count;
        _unreadArguments.AddRange(include.Arguments.Select(argument => (frame, argument)));
        Trace(body, include.Span);
        body.AddRange(BindFile(use.Target));
        _frame = frame.Caller!;
        Trace(body, include.Span);

        ReportUnread(unread, use);
        if (include.OwesLineBreak && !use.Target.EndsLine)
            body.Add(new BoundText(include.Span, "\n"));
        return body;
    }

    private void ReportUnread(int from, IncludeUse use)
    {
        var wanted = use.Target.Document.Inputs.Select(input => input.Name).Concat(use.Inherited).ToList();
        foreach (
            var (_, argument) in _unreadArguments.Skip(from).Where(_ => !IsForeign && use.Target.SyntaxError is null)
        )
        {
            if (DeclarationIn(use.Target, argument.Name!) is null)
                Report(
                    Problems.WrongType(
                        argument.NameSpan,
                        $"'{use.Node.Path}' has no input '{argument.Name}'. "
                            + (
                                Spelling.Closest(argument.Name!, wanted) is { } meant
                                    ? $"Did you mean '{meant}'?"
                                    : "Remove the argument."
                            )
                    )
                );
        }

        _unreadArguments.RemoveRange(from, _unreadArguments.Count - from);
    }

    private void Trace(List<BoundStatement> body, Span at)
    {
        if (options.TracesOrigins)
            body.Add(
                new BoundMark(
                    at,
                    MarkKind.Origin,
                    new BoundLiteral(_frame.Caller is null ? null : _frame.File.File.Path)
                )
            );
    }

    private List<BoundStatement> BindPartialBlock(IncludeNode include)
    {
        if (_frame.Use?.Node.Block is not { } block)
            return IsLonePartial
                ? []
                :
                [
                    new BoundPrint(
                        include.Span,
                        Report(
                            Problems.Syntax(
                                include.PathSpan,
                                "This partial was not called as a block, so it has no @partial-block. Call it with {{#> name}}."
                            )
                        )
                    ),
                ];

        var frame = _frame;
        _frame = frame.Caller!;
        var body = BindNested(block, include.Span);
        _frame = frame;
        return body;
    }

    private IncludeUse? Resolve(IncludeNode include)
    {
        var (name, heading) = PromptUnit.SplitHeading(include.Path);
        if (unit.Included(_frame.File, include.Path) is not { } file)
        {
            if (include.Block is null)
                Report(Problems.IncludeNotFound(include.PathSpan.Find(name), name, unit.NamesFrom(_frame.File)));
            return null;
        }

        foreach (
            var problem in file
                .Document.Problems.Append(file.SyntaxError)
                .Where(problem => problem is { Rule.IsError: true })
        )
            Report(problem!);

        var isWhole = heading is null || file.File.Path.Contains("#" + heading) || file.SyntaxError is not null;
        var target = isWhole ? file : file.Section(heading!);
        if (target is null)
            Report(
                Problems.HeadingNotFound(
                    include.PathSpan.Find(heading!),
                    file.File.Path,
                    heading!,
                    [.. MarkdownSections.Headings(file.Body).Select(one => one.Title)]
                )
            );
        else if (!isWhole && target.SyntaxError is not null)
            Report(
                Problems.Syntax(
                    include.PathSpan,
                    $"The section '{heading}' starts or ends inside a block, so it cannot be included alone. Move the block within one section."
                )
            );

        return target is null ? null : new IncludeUse(include, _frame.File, target, []);
    }

    private bool IsCycle(IncludeUse use)
    {
        var length = Chain().TakeWhile(frame => frame.File.Body != use.Target.Body).Count();
        if (length > _frame.Depth)
            return false;

        // Each file of the cycle finds it, so all start the chain at the same link and it is reported once.
        var links = Chain().Take(length).Select(frame => frame.Use!).Reverse().Append(use).ToList();
        var first = links.IndexOf(links.OrderBy(link => link.From.File.Path, StringComparer.Ordinal).First());
        links = [.. links.Skip(first), .. links.Take(first)];
        Report(
            Problems.IncludeCycle(links[0].Node.PathSpan, links.Append(links[0]).Select(link => link.From.File.Path))
        );
        return true;
    }

    /// <summary>Puts a value in a variable, so that it is worked out once however often it is used.</summary>
    private static BoundExpression Keep(string name, BoundExpression value, Span at, List<BoundStatement> body)
    {
        if (value is BoundLiteral)
            return value;

        var symbol = new Symbol(name, value.Type);
        body.Add(new BoundAssign(at, symbol, value, IsOnly: true));
        return new BoundVariable(symbol);
    }

    private BoundExpression? LookupInInclude(string name, Span at, Frame frame, InputDeclaration? deeper)
    {
        if (frame.Arguments.TryGetValue(name, out var argument))
        {
            _unreadArguments.RemoveAll(unread => unread.Frame == frame && unread.Argument.Name == name);
            return argument;
        }

        if (frame.BaseContext is { } context)
            return BindMember(context, name, at, "this", isSafe: true);

        var declared = DeclarationIn(frame.File, name);
        if (declared is null && frame == _frame && DeclaresInputs(frame.File) && name != OutputSchemaName)
            return null;

        var use = frame.Use!;
        use.Inherited.Add(name);
        var site = frame.Caller!.Caller is null && !IsForeign ? use.Node.PathSpan : at;
        var count = InputUses.Count;
        var value = Lookup(name, site, frame.Caller, frame.Caller.Scopes.Count, declared ?? deeper);
        InputUses.RemoveRange(count, InputUses.Count - count);
        return value is not null ? Fit(value, declared, use.Node.PathSpan, use.Node)
            : declared is { IsOptional: true } ? Fit(BoundExpression.Null, declared, at, use.Node)
            : null;
    }

    /// <summary>Checks a value against what the included file declares, and applies that declaration's default.</summary>
    private BoundExpression Fit(BoundExpression value, InputDeclaration? declared, Span at, IncludeNode include)
    {
        if (declared is null)
            return value;

        var input = value is BoundVariable variable
            ? inputs.All.FirstOrDefault(known => known.Symbol == variable.Symbol)
            : null;
        if (
            declared.Rules is not null
            && value is not BoundLiteral
            && input?.Declaration?.Rules is null
            && input?.Rules is null
        )
            Report(
                Problems.WrongType(
                    at,
                    $"'{include.Path}' has rules for '{declared.Name}', and rules run only on a prompt's own inputs. Give this prompt's input the rules too."
                )
            );

        var wanted =
            declared.Type is null || (declared.IsPlain && value.Type is ScalarType or EnumType)
                ? null
                : types.Resolve(declared.Type);
        if (wanted is not null && TypeRules.UsageOf(value) is { } usage)
        {
            usage.Demanded ??= wanted with { IsNullable = false };
            usage.MayBeAbsent |= declared.IsOptional;
        }
        else if (wanted is EnumType choice && value is BoundLiteral { Value: string text })
        {
            CheckEnumValue(choice, text, at, $"'{declared.Name}'");
        }
        else if (wanted is not null && !TypeRules.Fits(value.Type, wanted))
        {
            return Report(
                Problems.WrongType(
                    at,
                    $"'{include.Path}' takes '{declared.Name}' as {wanted.Display}, and is given {value.Type.Display}."
                )
            );
        }
        else if (wanted is EnumType && value.Type is EnumType)
        {
            // The included file may compare it with values that this caller's enum lacks.
            value = new BoundBinary("??", value, BoundExpression.Null, wanted);
        }

        if (
            declared.Default is not { IsNull: false } given
            || input is { Type.IsNullable: false, Type: not InferredType }
            || value is BoundLiteral { Value: not null }
        )
            return value;

        var fallback = TypeRules.Literal(
            wanted is null ? given : new DataChecker((_, _, _) => { }, loose: true).Check(given, wanted, declared.Name)
        );
        return value is BoundLiteral ? fallback : new BoundBinary("??", value, fallback, value.Type);
    }
}
