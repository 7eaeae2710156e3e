using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Finds what a name means: a variable, an include's argument, a name of the includer, or an input.</summary>
internal sealed class NameResolver(BindingPass pass)
{
    public const string OutputSchemaName = "output_schema";

    public BoundExpression Bind(string name, Span at, Site site) =>
        Bind(new Query(name, at, site), site.Frame, site.Scope);

    /// <summary>Binds a name as an input of the prompt, whatever else of that name is nearer.</summary>
    public BoundExpression BindInput(string name, Span at, Site site) =>
        Bind(new Query(name, at, site), site.Chain().Last().Frame, scope: null);

    public void MarkAsUsed(string name, Span at, Site site) => Find(new Query(name, at, site), site.Frame, site.Scope);

    /// <summary>Whether a name means something already, so that using it infers no new input.</summary>
    public bool IsKnown(string name, Site site) =>
        site.VisibleChain()
            .Any(one =>
                one.Frame.Arguments.ContainsKey(name) || ScopesOf(one).Any(scope => scope.Values.ContainsKey(name))
            )
        || InputCalled(name, site) is { IsUsed: true } or { Declaration: null or { IsPlain: false } }
        || (
            pass.Inputs.Find(SpecialInput.Whole) is { IsUndeclared: false, Type: RecordType whole }
            && whole.Shape.Find(name) is not null
        );

    public void Declare(Scope scope, Declaration name, BoundExpression value) =>
        scope.Values[name.Name] = new Resolved(value, pass.References.Declare(SymbolKind.Variable, name, value.Type));

    /// <summary>The variable that an assignment sets. It starts as a copy of any input of that name, so inputs and includers stay unchanged.</summary>
    public Symbol Assignable(Declaration target, Span at, PromptType type, Site site)
    {
        if (site.Frame.SharesVariables)
            return Assignable(target, at, type, site.Frame.Caller!);

        var name = target.Name;
        var scope = ScopeOf(name, site);
        if (!scope.Values.TryGetValue(name, out var current))
        {
            current = IntroduceAssigned(scope, target, at, type, site);
        }
        else if (
            current.Value is not BoundVariable variable
            || (scope.IsLoop && !pass.Assignments.IsVariable(variable.Symbol))
        )
        {
            current = Introduce(
                scope,
                target with
                {
                    Span = current.Symbol?.Definition ?? target.Span,
                },
                at,
                current.Value
            );
        }

        var symbol = ((BoundVariable)current.Value).Symbol;
        pass.Assignments.Assign(symbol, type);
        pass.References.Add(target.Span, current.Symbol, symbol.Type);
        return symbol;
    }

    /// <summary>After a block, the names that only it assigned are unset again. To read one then makes an optional input.</summary>
    public void LeaveUnset(Scope block, Span at, Site site)
    {
        foreach (var local in block.Values.Where(local => !IsKnown(local.Key, site)).ToList())
        {
            var name = block.Assigned[local.Key];
            var type = (local.Value.Value as BoundVariable)?.Symbol.Type ?? PromptType.Any;
            IntroduceAssigned(ScopeOf(name.Name, site), name, at, type, site);
        }
    }

    /// <summary>The scope whose variable an assignment sets.</summary>
    private static Scope ScopeOf(string name, Site site) =>
        ScopesOf(site)
            .Where(one => !one.IsLoop || site.Dialect.LoopsHaveScope)
            .FirstOrDefault(one =>
                one.Values.ContainsKey(name) || one.Assigned.ContainsKey(name) || (one.IsFunction && name[0] == '$')
            )
        ?? ScopesOf(site).Last();

    private static IEnumerable<Scope> ScopesOf(Site site) => site.Scope?.Chain() ?? [];

    private PromptInput? InputCalled(string name, Site site) => pass.Inputs.Find(pass.Inputs.Spell(name, site.Dialect));

    private Resolved IntroduceAssigned(Scope scope, Declaration target, Span at, PromptType type, Site site)
    {
        var query = new Query(target.Name, at.Find(target.Name), site);
        var declaration = scope.Assigned.TryGetValue(target.Name, out var first) ? first : target;
        var isKnown = IsKnown(target.Name, site with { Scope = scope.Outer });
        if ((isKnown ? Find(query, site.Frame, scope.Outer) : null) is not { Value: var outer })
            return Introduce(scope, declaration, at, BoundExpression.Null, () =>
                pass.SurveyLater(() => UseAsInput(query, type))
            );

        // The assignments know more of an object than the `any` that a caller may give in their place.
        var isLooseInput =
            InputCalled(target.Name, site) is { IsLate: true } && outer.Type is AnyType && type is not ScalarType;
        return Introduce(
            scope,
            declaration,
            at,
            isLooseInput ? outer with { Type = BoundExpression.Null.Type } : outer
        );
    }

    /// <summary>A variable that some path leaves unset holds the input of its name there.</summary>
    private void UseAsInput(Query query, PromptType type)
    {
        var name = pass.Inputs.Spell(query.Name, query.Site.Dialect);
        var isSetting = ModelSettings.IsSetting(name) || name is FrontMatterKeys.Description or FrontMatterKeys.Version;
        if (
            pass.Inputs.Find(SpecialInput.Whole) is { IsUndeclared: false }
            || (isSetting && pass.Inputs.Find(name) is not null)
        )
            return;

        if (Find(query, query.Site.Frame, innermost: null) is { } found)
            Inference.IfNothingElse(found.Value, type);
    }

    private Resolved Read(Resolved local, Site site)
    {
        if (local.Value is not BoundVariable { Symbol: var symbol })
            return local;

        // A variable's type widens with each assignment, so it is read anew.
        pass.Assignments.Read(symbol, repeats: site.Repeats && !site.Dialect.LoopsHaveScope);
        return local with { Value = new BoundVariable(symbol) };
    }

    private BoundExpression Bind(Query query, Frame frame, Scope? scope)
    {
        if (Find(query, frame, scope) is not { } found)
            return pass.Report(UnknownName.Describe(query.Name, query.At, query.Site, pass.Inputs));

        pass.References.Add(query.At, found.Symbol, found.Value.Type);
        return found.Value;
    }

    private Resolved? Find(Query query, Frame frame, Scope? innermost)
    {
        foreach (var scope in innermost?.Chain() ?? [])
        {
            if (scope.Values.TryGetValue(query.Name, out var local))
                return Read(local, query.Site);

            if (scope.Assigned.TryGetValue(query.Name, out var assigned))
                return Find(query, frame, scope.Outer) is { } first
                    ? Read(Introduce(scope, assigned, query.At, first.Value), query.Site)
                    : null;
        }

        if (frame.Caller is null)
            return FindInput(query);
        return SpecialInput.IsSpecial(query.Name)
            ? FindInput(query with { Inherited = null })
            : FindInInclude(query, frame);
    }

    private Resolved? FindInput(Query query)
    {
        var name = pass.Inputs.Spell(query.Name, query.Site.Dialect);
        var isInput = pass.Inputs.Find(name) is not null;
        if (!isInput && name == OutputSchemaName && pass.OutputSchema is { } schema)
            return new Resolved(schema);

        var whole = isInput || SpecialInput.IsSpecial(name) ? null : pass.Inputs.Find(SpecialInput.Whole);
        if (whole is { IsUndeclared: false, Type: RecordType or AnyType or MapType or ErrorType })
            return new Resolved(MemberOfWhole(whole, query with { Name = name }));

        // A name that starts with $ is local to its function.
        var input = name[0] == '$' ? null : pass.Inputs.Use(name, query.At, query.Inherited);
        return input is null
            ? null
            : new Resolved(
                new BoundVariable(input.Symbol) { Type = input.OpenType ?? input.Type },
                NamedSymbol.Of(input)
            );
    }

    /// <summary>Where the input schema is a named type, the template's names are that type's members.</summary>
    private BoundExpression MemberOfWhole(PromptInput whole, Query query)
    {
        pass.Inputs.MarkAsUsed(whole);
        var member = pass.Members.Bind(
            new BoundVariable(whole.Symbol),
            new MemberAccess(query.Name, query.At, "input"),
            query.Site
        );
        return pass.Unit.Root.Document.DeclarationOf(query.Name)?.Default is { } given
            ? new BoundBinary(BinaryOperator.IfNull, member, TypeRules.Literal(given), member.Type)
            : member;
    }

    private Resolved? FindInInclude(Query query, Frame frame)
    {
        var name = query.Name;
        if (frame.Arguments.TryGetValue(name, out var argument))
        {
            frame.ReadArguments.Add(name);
            return argument;
        }

        if (frame.BaseContext is { } context)
            return new Resolved(pass.Members.Bind(context, MemberAccess.OfContext(name, query.At), query.Site));

        var declared = frame.DeclarationOf(name);
        var isOutsideItsList =
            declared is null && frame == query.Site.Frame && frame.DeclaresInputs && name != OutputSchemaName;
        return isOutsideItsList ? null : Inherit(query, frame, declared);
    }

    private Resolved? Inherit(Query query, Frame frame, InputDeclaration? declared)
    {
        var (include, caller) = (frame.Use!.Node, frame.Caller!);
        var name = IncludersName(query.Name, frame);
        pass.Includes.NoteInherited(frame.Use, name);

        // An input that only an include needs is said to come from that include.
        var at = caller.Frame.Caller is null && !query.Site.Rules.PartialsAreInlineText ? include.PathSpan : query.At;
        var inherited = query with { Name = name, At = at, Inherited = declared ?? query.Inherited };
        if ((frame.IsIsolated ? FindInput(inherited) : Find(inherited, caller.Frame, caller.Scope)) is { } found)
            return found with
            {
                Value = pass.IncludeArguments.Fit(found.Value, declared, include.PathSpan, include, query.Site),
            };

        return declared is { IsOptional: true }
            ? new Resolved(pass.IncludeArguments.Fit(BoundExpression.Null, declared, query.At, include, query.Site))
            : null;
    }

    /// <summary>A file that ignores case also finds the variables of an includer that does not.</summary>
    private static string IncludersName(string name, Frame frame) =>
        frame
            is {
                IsIsolated: false,
                File.Document.Dialect.NamesIgnoreCase: true,
                Caller: { Dialect.NamesIgnoreCase: false } caller
            }
            ? Spelling.InCaseOf(caller.VisibleNames(), name)
            : name;

    private Resolved Introduce(
        Scope scope,
        Declaration name,
        Span at,
        BoundExpression first,
        Action? whenReadUnset = null
    )
    {
        var symbol = pass.Assignments.Introduce(name, first.Type, whenReadUnset);
        scope.Prologue.Add(new BoundAssign(at, symbol, first));
        Declare(scope, name, new BoundVariable(symbol));
        return scope.Values[name.Name];
    }

    /// <summary>A name being looked up, and where it is used.</summary>
    private sealed record Query(string Name, Span At, Site Site)
    {
        /// <summary>What the nearest include on the way declares it to be.</summary>
        public InputDeclaration? Inherited { get; init; }
    }
}
