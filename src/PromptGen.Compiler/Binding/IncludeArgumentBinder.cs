using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Descriptors;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Checks the values that an included file gets, by argument or from its includer, against what that file declares.</summary>
internal sealed class IncludeArgumentBinder(BindingPass pass)
{
    public List<UntrustedArgument> Untrusted { get; } = [];

    /// <summary>Gives a frame its include's arguments. <paramref name="body"/> takes the statements that work them out.</summary>
    public void Pass(Frame frame, IReadOnlyList<BoundExpression> values, List<BoundStatement> body)
    {
        var include = frame.Use!.Node;
        foreach (var (argument, given) in include.Arguments.Zip(values, (argument, given) => (argument, given)))
        {
            var name = argument.Name!;
            var fitted = Fit(given, frame.DeclarationOf(name), argument.Value.Span, include, frame.Caller!);
            var value = IncludeBinder.Keep(name, fitted, include.Span, body);
            frame.Arguments[name] = new Resolved(
                value,
                pass.References.Declare(SymbolKind.Argument, new Declaration(name, argument.NameSpan), value.Type)
            );
        }
    }

    public void ReportUnread(Frame frame)
    {
        var (use, document) = (frame.Use!, frame.File.Document);
        if (frame.Caller!.Rules.PartialsAreInlineText || !frame.File.IsParsed)
            return;

        var wanted = document.Inputs.Select(input => input.Name).Concat(pass.Includes.InheritedBy(use)).ToList();
        foreach (
            var argument in use.Node.Arguments.Where(one =>
                !frame.ReadArguments.Contains(one.Name!) && frame.DeclarationOf(one.Name!) is null
            )
        )
        {
            var advice = Spelling.Closest(argument.Name!, wanted) is { } meant
                ? $"Did you mean '{meant}'?"
                : "Remove the argument.";
            pass.Report(
                Problems.WrongType(argument.NameSpan, $"'{use.Node.Path}' has no input '{argument.Name}'. {advice}")
            );
        }
    }

    /// <summary>The value as the included file sees it: checked against its declaration, and with that declaration's default.</summary>
    public BoundExpression Fit(
        BoundExpression value,
        InputDeclaration? declared,
        Span at,
        IncludeNode include,
        Site site
    )
    {
        if (declared is null)
            return value;

        var input = value is BoundVariable variable
            ? pass.Inputs.All.FirstOrDefault(known => known.Symbol == variable.Symbol)
            : null;
        if (NeedsRules(declared) && value is not BoundLiteral && !HasRules(input))
            pass.Report(
                Problems.WrongType(
                    at,
                    $"'{include.Path}' has rules for '{declared.Name}', and rules run only on a prompt's own inputs. Give this prompt's input the rules too."
                )
            );

        if (IsUntrusted(declared) && value is not BoundLiteral && pass.Inputs.IsSettled)
            Untrusted.Add(new UntrustedArgument(at, include.Path, declared.Name, value));

        var takesAnyScalar = declared.IsPlain && value.Type is ScalarType or EnumType;
        var wanted = declared.Type is null || takesAnyScalar ? null : pass.Types.Resolve(declared.Type);
        var converted = wanted is null ? value : Convert(value, wanted, declared, at, site);
        if (converted is null)
            return pass.Report(
                Problems.WrongType(
                    at,
                    $"'{include.Path}' takes '{declared.Name}' as {wanted!.Display}, and is given {value.Type.Display}."
                )
            );

        var isNeverNull =
            input is { Type.IsNullable: false, Type: not InferredType }
            || converted is BoundLiteral { Value: not null };
        return isNeverNull ? converted : WithDefault(converted, declared, wanted);
    }

    private static IEnumerable<DataEntry> RulesOf(InputDeclaration declared) =>
        declared.MemberRules.Append(declared.Rules).SelectMany(rules => rules?.Value.Entries ?? []);

    private static bool IsUntrusted(InputDeclaration declared) =>
        RulesOf(declared).Any(rule => rule is { Key: RuleKeys.Untrusted, Value.IsTrue: true });

    // Whether a value is untrusted is known wherever it came from, so that rule is checked once its flow is.
    private static bool NeedsRules(InputDeclaration declared) =>
        declared.HasRules && !(IsUntrusted(declared) && RulesOf(declared).All(rule => rule.Key == RuleKeys.Untrusted));

    private static bool HasRules(PromptInput? input) =>
        input?.Declaration?.HasRules == true || (input?.Rules ?? input?.CompiledRules) is not null;

    private static BoundExpression WithDefault(BoundExpression value, InputDeclaration declared, PromptType? wanted)
    {
        if (declared.Default is not { IsNull: false } given)
            return value;

        // A default that does not fit is reported in its own file.
        var fallback = TypeRules.Literal(
            wanted is null ? given : new DataChecker((_, _, _) => { }, loose: true).Check(given, wanted, declared.Name)
        );
        return value is BoundLiteral ? fallback : new BoundBinary(BinaryOperator.IfNull, value, fallback, value.Type);
    }

    /// <summary>Null if the value does not fit.</summary>
    private BoundExpression? Convert(
        BoundExpression value,
        PromptType wanted,
        InputDeclaration declared,
        Span at,
        Site site
    )
    {
        if (value.Type is InferredType inferred)
        {
            Inference.PassedAs(inferred.Usage, wanted, declared.IsOptional);
            return value;
        }

        if (wanted is EnumType choice && value is BoundLiteral { Value: string text })
        {
            pass.Expressions.CheckEnumValue(choice, text, at, $"'{declared.Name}'", site);
            return value;
        }

        if (!TypeRules.Fits(value.Type, wanted))
            return null;

        // The included file may compare it with values that this caller's enum lacks.
        return wanted is EnumType && value.Type is EnumType
            ? new BoundBinary(BinaryOperator.IfNull, value, BoundExpression.Null, wanted)
            : value;
    }
}
