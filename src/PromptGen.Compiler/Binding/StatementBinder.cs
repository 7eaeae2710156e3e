using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Binds blocks, conditions, assignments and functions, and hands every other statement to its own binder.</summary>
internal sealed class StatementBinder(BindingPass pass)
{
    public List<Span> Examples { get; } = [];

    public List<BoundStatement> BindFile(Site site)
    {
        var nodes = site.Frame.File.Nodes;
        var scope = new Scope(site, pass.Includes.OwnedBy(site.Frame));
        var body = BindBlock(nodes, site with { Scope = scope });
        return [.. scope.Prologue, .. body];
    }

    /// <summary>Binds the body of a block that has a scope of its own, which is the site's.</summary>
    public List<BoundStatement> BindScoped(IReadOnlyList<Node> nodes, Span at, Site site)
    {
        var body = BindNested(nodes, at, site);
        return [.. site.Scope!.Prologue, .. body];
    }

    /// <summary>Binds a block that has a scope of its own in some syntaxes.</summary>
    public List<BoundStatement> BindApart(IReadOnlyList<Node> nodes, Span at, Site site)
    {
        if (!site.Dialect.BlocksHaveScope)
            return BindNested(nodes, at, site);

        var scope = new Scope(site, nodes);
        var body = BindScoped(nodes, at, site with { Scope = scope });
        pass.Names.LeaveUnset(scope, at, site);
        return body;
    }

    public List<BoundStatement> BindNested(IReadOnlyList<Node> nodes, Span at, Site site) =>
        site.Nesting < Limits.Nesting
            ? BindBlock(nodes, site with { Nesting = site.Nesting + 1 })
            : throw new ProblemException(Problems.TooDeep(at, "With its includes, the template"));

    private List<BoundStatement> BindBlock(IReadOnlyList<Node> nodes, Site site)
    {
        var body = new List<BoundStatement>();
        var indent = site.Frame.Indent;
        foreach (var written in nodes)
        {
            pass.Cancellation.ThrowIfCancellationRequested();
            var node = written is TentativeNode tentative ? new TentativeBinder(pass, site).Decide(tentative) : written;
            pass.Budget.Add(node, site);
            if (
                indent.Length > 0
                && node is TextNode or PrintNode
                && node.Span.File.LineStart(node.Span.Start) == node.Span.Start
            )
                body.Add(new BoundText(node.Span with { Length = 0 }, indent));
            body.AddRange(Bind(node, site));
        }

        return body;
    }

    private IEnumerable<BoundStatement> Bind(Node node, Site site) =>
        node switch
        {
            ExampleNode example => Keep(example),
            LookalikeNode lookalike => Check(lookalike, site),
            FlagNode flag => FlagChecker.Check(flag, site, pass),
            IfNode choice => BindIf(choice, site),
            ForNode loop => pass.Loops.BindFor(loop, site),
            WhileNode loop => [pass.Loops.BindWhile(loop, site)],
            AssignNode assign => [BindAssign(assign, site)],
            CaptureNode capture => [BindCapture(capture, site)],
            FunctionNode function => [BindFunction(function, site)],
            JumpNode jump => [BindJump(jump, site)],
            IncludeNode include => pass.Includes.Bind(include, site),
            _ => pass.Output.Bind(node, site),
        };

    private IEnumerable<BoundStatement> Keep(ExampleNode example)
    {
        Examples.Add(example.Span);
        return [];
    }

    private IEnumerable<BoundStatement> Check(LookalikeNode text, Site site)
    {
        bool IsInputKey(InputDeclaration key) =>
            !key.IsPlain
            || !(
                key.Name is FrontMatterKeys.Description or FrontMatterKeys.Version || ModelSettings.IsSetting(key.Name)
            );

        var isKey = site.Frame.File.Document.Inputs.Exists(key => key.Name == text.Name && IsInputKey(key));
        if (isKey || text.IsCertain || pass.Names.IsKnown(text.Name, site))
        {
            // Counting it as used leaves one error, with no warning beside it and no parameter lost.
            pass.Names.MarkAsUsed(text.Name, text.Span.Find(text.Name), site);
            pass.Report(text.Describe());
        }

        return [];
    }

    private List<BoundStatement> BindIf(IfNode choice, Site site)
    {
        var assigned = new List<List<Symbol>>();
        List<BoundStatement> BindBranch(IReadOnlyList<Node> nodes)
        {
            var (body, set) = pass.Assignments.Perhaps(() => BindNested(nodes, choice.Span, site));
            assigned.Add(set);
            return body;
        }

        var branches = choice
            .Branches.Select(branch => new BoundBranch(
                pass.Expressions.BindCondition(branch.Condition, site),
                BindBranch(branch.Body)
            ))
            .ToList();
        var otherwise = BindBranch(choice.Else);
        pass.Assignments.Join(assigned);

        // Every branch is checked first. Then those that an include's fixed arguments decide are settled here.
        branches.RemoveAll(branch => branch.Condition is BoundLiteral { Value: false or null });
        var certain = branches.FindIndex(branch => branch.Condition is BoundLiteral { Value: true });
        if (certain >= 0)
        {
            otherwise = [.. branches[certain].Body];
            branches.RemoveRange(certain, branches.Count - certain);
        }

        return branches.Count == 0 ? otherwise : [new BoundIf(choice.Span, branches, otherwise)];
    }

    private BoundAssign BindAssign(AssignNode assign, Site site)
    {
        var value = pass.Expressions.Bind(assign.Value, site);
        return new BoundAssign(assign.Span, pass.Names.Assignable(assign.Target, assign.Span, value.Type, site), value);
    }

    private BoundCapture BindCapture(CaptureNode capture, Site site)
    {
        var inner = site with
        {
            TextBlock = site.TextBlock == TextBlock.Function ? TextBlock.Function : TextBlock.Capture,
        };
        var body = pass.Output.Aside(() => BindApart(capture.Body, capture.Span, inner));
        return new BoundCapture(
            capture.Span,
            pass.Names.Assignable(capture.Target, capture.Span, PromptType.String, site),
            body
        );
    }

    private BoundFunction BindFunction(FunctionNode function, Site site)
    {
        var name = new Symbol(function.Target.Name, PromptType.Any);
        var declared = pass.References.Declare(SymbolKind.Function, function.Target, type: null);
        site.Frame.Functions[name.Name] = new OwnFunction(name, function.Parameters.Count, declared);

        var scope = new Scope(site) { IsFunction = true };
        var parameters = new List<Symbol>();
        foreach (var parameter in function.Parameters)
        {
            var symbol = new Symbol(parameter.Name, PromptType.Any);
            parameters.Add(symbol);
            pass.Names.Declare(scope, parameter, new BoundVariable(symbol));
        }

        var inner = site with { Scope = scope, Loops = null, TextBlock = TextBlock.Function, Repeats = true };
        return new BoundFunction(
            function.Span,
            name,
            parameters,
            pass.Assignments.Perhaps(() =>
                pass.Output.Aside(() => BindScoped(function.Body, function.Span, inner))
            ).Result
        );
    }

    private BoundJump BindJump(JumpNode jump, Site site)
    {
        var isReturn = jump.Kind == Jump.Return;
        var hasTarget = isReturn ? site.TextBlock == TextBlock.Function : site.Loops is not null || pass.IsLonePartial;
        if (!isReturn && site.IsInRepeatedInclude)
            pass.Report(
                Problems.Unsupported(
                    jump.Span,
                    $"'{jump.Kind.Keyword()}' in a file that is included for each item",
                    "Write the loop around the include."
                )
            );
        else if (!hasTarget)
            pass.Report(
                Problems.Syntax(
                    jump.Span,
                    $"'{jump.Kind.Keyword()}' must stand inside a {(isReturn ? "func" : "loop")}. Use 'if' to leave text out."
                )
            );

        var value = jump.Value is null
            ? null
            : pass.Expressions.Expect(pass.Expressions.Bind(jump.Value, site), ParameterKind.Data, jump.Span, site);
        return new BoundJump(jump.Span, jump.Kind, value);
    }
}
