using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Text;
using PromptGen.Generator.Pipeline;

namespace PromptGen.Generator.Analyzers;

/// <summary>Checks calls of prompts: PG0301 for an input that a route value needs, PG0302 for arguments that look swapped.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class PromptCallAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(Reporting.DescriptorOf(Rule.RouteInput), Reporting.DescriptorOf(Rule.SwappedArguments));

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (start.Compilation.GetTypeByMetadataName("PromptGen.Prompt") is { } prompt)
                start.RegisterOperationAction(
                    call => Check(call, prompt),
                    OperationKind.Invocation,
                    OperationKind.ObjectCreation
                );
        });
    }

    private static void Check(OperationAnalysisContext context, INamedTypeSymbol prompt)
    {
        // Nearly every call ends here, after a look at its type's base classes.
        var type = context.Operation.Type;
        while (type is not null && !SymbolEqualityComparer.Default.Equals(type, prompt))
            type = type.BaseType;
        if (type is null)
            return;

        var (method, arguments) = context.Operation is IInvocationOperation call
            ? (call.TargetMethod, call.Arguments)
            : (
                ((IObjectCreationOperation)context.Operation).Constructor,
                ((IObjectCreationOperation)context.Operation).Arguments
            );
        if (
            method
                ?.ContainingType.GetAttributes()
                .Any(attribute =>
                    attribute.AttributeClass?.Name == "GeneratedCodeAttribute"
                    && attribute.ConstructorArguments is [{ Value: "PromptGen" }, ..]
                ) != true
        )
            return;

        CheckRouteInputs(context, arguments);
        CheckOrder(context, arguments);
    }

    private static void CheckRouteInputs(OperationAnalysisContext context, ImmutableArray<IArgumentOperation> arguments)
    {
        var constants = new HashSet<string?>(
            arguments
                .Where(argument => argument.Value is { ConstantValue.HasValue: true, Type.TypeKind: TypeKind.Enum })
                .Select(argument =>
                    $"{argument.Parameter?.Name}={argument.Value.Type!.GetMembers().OfType<IFieldSymbol>().FirstOrDefault(member => Equals(member.ConstantValue, argument.Value.ConstantValue.Value))?.Name}"
                )
        );
        foreach (
            var argument in arguments.Where(argument =>
                argument.ArgumentKind == ArgumentKind.DefaultValue
                || argument.Value.ConstantValue is { HasValue: true, Value: null }
            )
        )
        {
            var when = argument
                .Parameter?.GetAttributes()
                .Where(attribute => attribute.AttributeClass?.Name == "RouteInputAttribute")
                .Select(attribute =>
                    attribute.ConstructorArguments[0].Values.Select(condition => condition.Value as string).ToList()
                )
                .FirstOrDefault(conditions => conditions.TrueForAll(constants.Contains));
            if (when is null)
                continue;

            var name = argument.Parameter!.Name;
            var properties = ImmutableDictionary<string, string?>.Empty.Add(
                "Parameter",
                argument.ArgumentKind == ArgumentKind.DefaultValue ? Names.Escape(name) : null
            );
            var message =
                $"The prompt for {string.Join(", ", when).Replace("=", " ")} needs the input '{name}', and this call {(argument.ArgumentKind == ArgumentKind.DefaultValue ? "leaves it out" : "gives null")}. Pass '{name}:'.";
            context.ReportDiagnostic(
                Diagnostic.Create(
                    Reporting.DescriptorOf(Rule.RouteInput),
                    context.Operation.Syntax.GetLocation(),
                    properties,
                    message
                )
            );
        }
    }

    private static void CheckOrder(OperationAnalysisContext context, ImmutableArray<IArgumentOperation> arguments)
    {
        var positional = arguments
            .Where(argument =>
                argument
                    is {
                        ArgumentKind: ArgumentKind.Explicit,
                        Parameter: not null,
                        Syntax: ArgumentSyntax { NameColon: null }
                    }
            )
            .ToList();
        bool IsNamedFor(IArgumentOperation argument, IArgumentOperation place) =>
            NameOf(argument) is { } name && Spelling.Loose(name) == Spelling.Loose(place.Parameter!.Name);

        // One name shared by chance is no sign; it must also push out an argument that is not named for its own place.
        var meant = positional
            .Select(argument =>
                IsNamedFor(argument, argument)
                    ? null
                    : positional.Find(place =>
                        IsNamedFor(argument, place)
                        && !IsNamedFor(place, place)
                        && context.Compilation.HasImplicitConversion(argument.Parameter!.Type, place.Parameter!.Type)
                    )
            )
            .ToList();
        var first = meant.FindIndex(place => place is not null);
        if (first < 0 || meant.OfType<IArgumentOperation>().GroupBy(place => place).Any(same => same.Skip(1).Any()))
            return;

        // Arguments that name no parameter keep their place if it is free, and else take the places left over.
        var free = new Queue<IArgumentOperation>(
            positional.Where((place, index) => !meant.Contains(place) && meant[index] is not null)
        );
        var names = positional
            .Select((argument, index) => meant[index] ?? (meant.Contains(argument) ? free.Dequeue() : argument))
            .Select(place => Names.Escape(place.Parameter!.Name));
        var message =
            $"'{NameOf(positional[first])}' is passed as '{positional[first].Parameter!.Name}', and the prompt also takes '{meant[first]!.Parameter!.Name}'. The arguments look swapped; name them.";
        var properties = ImmutableDictionary<string, string?>.Empty.Add("Names", string.Join(",", names));
        context.ReportDiagnostic(
            Diagnostic.Create(
                Reporting.DescriptorOf(Rule.SwappedArguments),
                positional[first].Syntax.GetLocation(),
                properties,
                message
            )
        );
    }

    private static string? NameOf(IArgumentOperation argument) =>
        ((ArgumentSyntax)argument.Syntax).Expression switch
        {
            IdentifierNameSyntax name => name.Identifier.ValueText,
            MemberAccessExpressionSyntax access
                when argument.Value.Type?.TypeKind != TypeKind.Enum || !argument.Value.ConstantValue.HasValue => access
                .Name
                .Identifier
                .ValueText,
            _ => null,
        };
}
