using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Units;

namespace PromptGen.Compiler.Binding;

/// <summary>Finds the files that a template includes, and binds each where it stands.</summary>
internal sealed class IncludeBinder(BindingPass pass)
{
    private readonly Dictionary<Span, IncludeUse?> _uses = [];
    private readonly Dictionary<Span, HashSet<string>> _inherited = [];

    public IEnumerable<IncludeUse> Uses =>
        _uses.Values.OfType<IncludeUse>().Select(use => use with { InheritedNames = [.. InheritedBy(use)] });

    /// <summary>The include in the prompt's own file that led to a site.</summary>
    public static Span? OutermostInclude(Site site) =>
        site.Chain().Select(one => one.Frame.Use).LastOrDefault(use => use is not null)?.Node.PathSpan;

    /// <summary>Puts a value in a variable, so that it is worked out once however often it is used.</summary>
    public static BoundExpression Keep(string name, BoundExpression value, Span at, List<BoundStatement> body)
    {
        if (value is BoundLiteral)
            return value;

        var symbol = new Symbol(name, value.Type);
        body.Add(new BoundAssign(at, symbol, value, IsOnly: true));
        return new BoundVariable(symbol);
    }

    public List<BoundStatement> Bind(IncludeNode include, Site site)
    {
        if (include.Path == PromptUnit.PartialBlock)
            return BindCallersBlock(include, site);

        var use = UseOf(include, site.Frame.File);
        var values = include.Arguments.Select(argument => pass.Expressions.Bind(argument.Value, site)).ToList();
        if (use is not null && CycleOf(use, site) is { } cycle)
            pass.Report(cycle);
        else if (use is not null)
            return BindFile(use, include, values, site);

        return include.Block is null ? [] : pass.Statements.BindNested(include.Block, include.Span, site);
    }

    /// <summary>The names that an included file has taken from its includer so far.</summary>
    public IEnumerable<string> InheritedBy(IncludeUse use) =>
        _inherited.TryGetValue(use.Node.PathSpan, out var names) ? names : [];

    public void NoteInherited(IncludeUse use, string name)
    {
        if (!_inherited.ContainsKey(use.Node.PathSpan))
            _inherited[use.Node.PathSpan] = new(use.NameComparer);
        _inherited[use.Node.PathSpan].Add(name);
    }

    /// <summary>The statements whose assignments make a frame's variables: its file's, and those of the files that share them.</summary>
    public IEnumerable<Node> OwnedBy(Frame frame)
    {
        List<ParsedPrompt> files = frame.SharesVariables ? [] : [frame.File];
        for (var i = 0; i < files.Count; i++)
        {
            var from = files[i];
            foreach (var include in from.Includes.Where(include => include.Scope == IncludeScope.Shared))
            {
                var target = pass.Unit.Included(from, include.Path);
                if (target is not null && Frame.Shares(include, from, target) && !files.Contains(target))
                    files.Add(target);
            }
        }

        return files.SelectMany(file => file.Nodes);
    }

    /// <summary>Where an included file starts.</summary>
    private static Site Inside(Frame frame, IncludeNode include, Site site) =>
        site with
        {
            Frame = frame,
            Scope = null,
            Contexts = null,
            IsInRepeatedInclude = include.IsRepeated || (site.IsInRepeatedInclude && !frame.IsIsolated),
            Loops = (frame.IsIsolated, include.IsRepeated) switch
            {
                (true, true) => new(site.Loops!.Value, null),
                (true, false) => null,
                (false, true) => site.Loops!.Outer,
                _ => site.Loops,
            },
        };

    private static Problem? CycleOf(IncludeUse use, Site site)
    {
        var between = site.Chain()
            .Select(one => one.Frame)
            .TakeWhile(frame => frame.File.Body != use.Target.Body)
            .ToList();
        if (between.Count > site.Frame.Depth)
            return null;

        // Each file of the cycle finds it, so all start the chain at the same link and it is reported once.
        var links = between.Select(frame => frame.Use!).Reverse().Append(use).ToList();
        var first = links.IndexOf(links.OrderBy(link => link.From.File.Path, StringComparer.Ordinal).First());
        links = [.. links.Skip(first), .. links.Take(first)];
        return Problems.IncludeCycle(
            links[0].Node.PathSpan,
            links.Append(links[0]).Select(link => link.From.File.Path)
        );
    }

    private List<BoundStatement> BindFile(IncludeUse use, IncludeNode include, List<BoundExpression> values, Site site)
    {
        if (site.Frame.Depth == Limits.IncludeDepth)
            throw new ProblemException(
                Problems.Limit(
                    OutermostInclude(site)!.Value,
                    $"Includes are nested deeper than the limit of {Limits.IncludeDepth}. Flatten them."
                )
            );

        var body = new List<BoundStatement>();
        var frame = new Frame(use.Target, site, use)
        {
            BaseContext = ContextFor(include, site, body),
            Indent = include.Indent.Length > 0 ? site.Frame.Indent + include.Indent : "",
        };
        pass.IncludeArguments.Pass(frame, values, body);

        var statements = pass.Statements.BindFile(Inside(frame, include, site));
        body.Add(new BoundInclude(include.Span, use.Target.File.Path, statements));

        pass.IncludeArguments.ReportUnread(frame);
        if (include.OwesLineBreak && !use.Target.EndsLine)
            body.Add(new BoundText(include.Span, "\n"));
        return body;
    }

    private BoundExpression? ContextFor(IncludeNode include, Site site, List<BoundStatement> body) =>
        include.Context switch
        {
            null => ContextBinder.ValueAt(0, site),
            ContextExpression own => ContextBinder.ValueAt(own.Depth, site),
            var value => Keep("context", pass.Expressions.Bind(value, site), include.Span, body),
        };

    private List<BoundStatement> BindCallersBlock(IncludeNode include, Site site)
    {
        if (site.Frame is { Use.Node.Block: { } block, Caller: { } caller })
            return pass.Statements.BindNested(
                block,
                include.Span,
                site with
                {
                    Frame = caller.Frame,
                    Scope = caller.Scope,
                    Contexts = caller.Contexts,
                }
            );

        const string Message =
            "This partial was not called as a block, so it has no @partial-block. Call it with {{#> name}}.";
        return pass.IsLonePartial
            ? []
            : [new BoundPrint(include.Span, pass.Report(Problems.Syntax(include.PathSpan, Message)))];
    }

    private IncludeUse? UseOf(IncludeNode include, ParsedPrompt from)
    {
        if (!_uses.TryGetValue(include.PathSpan, out var use))
        {
            use = Resolve(include, from) is { } target ? new IncludeUse(include, from, target) : null;
            _uses[include.PathSpan] = use;
            pass.References.Add(include.PathSpan, use is null ? null : NamedSymbol.Of(use.Target));
        }

        return use;
    }

    private ParsedPrompt? Resolve(IncludeNode include, ParsedPrompt from)
    {
        var (name, heading) = PromptUnit.SplitHeading(include.Path);
        if (pass.Unit.Included(from, include.Path) is not { } file)
        {
            // A block stands in for a file that does not exist, and not for one that a build would use.
            var missing = pass.Unit.WhyMissing(from, include.Path);
            if (include.Block is null || missing is OutsideLink)
                pass.Report(missing.ToProblem(include.PathSpan.Find(name), name));
            return null;
        }

        foreach (var problem in file.Problems.Concat(file.SyntaxErrors).Where(problem => problem.Rule.IsError))
            pass.Report(problem);

        var isWhole = heading is null || file.File.Path.Contains("#" + heading) || !file.IsParsed;
        return isWhole ? file : SectionOf(file, heading!, include.PathSpan);
    }

    private ParsedPrompt? SectionOf(ParsedPrompt file, string heading, Span at)
    {
        var section = file.Section(heading, pass.Cancellation);
        if (section is null)
            pass.Report(
                Problems.HeadingNotFound(
                    at.Find(heading),
                    file.File.Path,
                    heading,
                    [.. MarkdownSections.Headings(file.Body).Select(one => one.Title)]
                )
            );
        else if (!section.IsParsed)
            pass.Report(
                Problems.Syntax(
                    at,
                    $"The section '{heading}' starts or ends inside a block, so it cannot be included alone. Move the block within one section."
                )
            );
        return section;
    }
}
