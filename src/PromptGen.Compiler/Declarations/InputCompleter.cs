using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>Gives each input its final type, default and rules, once all its uses are known.</summary>
/// <param name="document">The prompt's file.</param>
/// <param name="options">The host's options.</param>
/// <param name="problems">Takes what is wrong.</param>
/// <param name="isUnparsed">Whether the uses are only guessed, so that they say nothing of types.</param>
internal sealed class InputCompleter(
    PromptDocument document,
    CompileOptions options,
    List<Problem> problems,
    bool isUnparsed
)
{
    private bool AllMayBeMissing => document.Format.Rules.ValuesMayBeMissing;

    public PromptInput Complete(PromptInput input)
    {
        var usage = (input.Type as InferredType)?.Usage;
        var type = TypeOf(input);
        var guess = usage is not null && !isUnparsed ? new Guess(usage, type) : null;
        var openType = guess is not null && GoesByValue(input) ? guess.Open() : null;
        if (guess is not null)
            WarnOfDoubt(input, guess);

        var isOptional = IsOptional(input, type);
        var keepsItsPlace = !isOptional && input.IsUndeclared && usage is { MayBeUnmeant: true, IsPrinted: false };
        var completed = input with
        {
            Guess = guess,
            OpenType = openType,
            IsOptional = isOptional || keepsItsPlace,
            KeepsItsPlace = keepsItsPlace,
            Description = input.Declaration?.Description,
            Default = CheckDefault(input, type),
            Variants = ReadVariants(input, type),
            Rules = input.Declaration is { } declared ? RulesReader.Read(declared, type, problems) : null,
        };
        var mayBeNull = completed.IsOptional && !completed.FillsItself;
        return completed with { Symbol = new Symbol(input.Name, type with { IsNullable = mayBeNull }) };
    }

    private bool IsOptional(PromptInput input, PromptType type)
    {
        // Where every inferred type is optional, that says nothing of a declared input: it is required unless it says otherwise.
        var isInferredOptional = type.IsNullable && (input.IsUndeclared || !AllMayBeMissing);
        return input.IsOptional
            || input.Declaration?.IsOptional == true
            || (input.IsSpecial && input.IsUndeclared)
            || isInferredOptional
            || input.IsLate;
    }

    // Where a placeholder can only print, and where rules or variants need a type, the guess is all that there is to know.
    private bool GoesByValue(PromptInput input) =>
        options.LeavesUndeclaredOpen
        && !document.Dialect.PrintsOnly
        && input.Declaration is not ({ HasRules: true } or { Vary: not null });

    private void WarnOfDoubt(PromptInput input, Guess guess)
    {
        if (document.Path.Role == FileRole.Partial || input.IsLate)
            return;

        foreach (var (path, type, doubt) in guess.Doubts(input.Name).Take(1))
            problems.Add(
                GuessedTypes.Warning(input with { Guess = guess }, path, type, doubt, document.Format.TypeKey)
            );
    }

    private PromptType TypeOf(PromptInput input)
    {
        var type = Settle(input.Type);

        // An inferred type is only a guess, so it gives way to a default that holds more than the template reads.
        if (
            input.IsInferred
            && input.Declaration?.Default is { IsNull: false } given
            && type is ListType or RecordType
            && FaultsOf(given, type, input.Name, out _).Count > 0
        )
            return PromptType.Any;

        foreach (var member in type.Reach().OfType<RecordType>().SelectMany(record => record.Shape.Fields).ToList())
            member.Type = Settle(member.Type);
        return type;
    }

    private PromptType Settle(PromptType type)
    {
        if (type is not InferredType open)
            return type;
        if (isUnparsed && !document.Dialect.PrintsOnly)
            return PromptType.Error with { IsNullable = true };

        var inferred = open.Usage.ToType(allOptional: AllMayBeMissing);
        var staysOpen = options.LeavesUndeclaredOpen && AllMayBeMissing && inferred is not (MessagesType or MediaType);
        return staysOpen ? PromptType.Any with { IsNullable = true } : inferred;
    }

    private DataList? ReadVariants(PromptInput input, PromptType type)
    {
        if (input.Declaration?.Vary is not { } vary)
            return null;

        if (input.Declaration.Default is { IsNull: false } unused)
            problems.Add(
                Problems.FrontMatter(
                    unused.Span,
                    $"'{input.Name}' varies, so its default would never be used. Remove one of the two."
                )
            );
        return VariantsReader.Read(vary, type, problems);
    }

    private static List<Problem> FaultsOf(DataNode value, PromptType type, string name, out DataNode converted)
    {
        var faults = new List<Problem>();
        converted = new DataChecker(
            (at, path, fault) => faults.Add(Problems.WrongType(at, $"The default of '{path}' does not fit: {fault}.")),
            loose: true
        ).Check(value, type, name);
        return faults;
    }

    private DataNode? CheckDefault(PromptInput input, PromptType type)
    {
        if (input.Declaration?.Default is not { IsNull: false } value || type is ErrorType)
            return null;

        if (
            type.Reach()
                .Any(part =>
                    part
                        is RecordType { Shape.ClrName: not null }
                            or MessagesType
                            or MediaType
                            or ListType { Clr: not null }
                            or MapType { Clr: not null }
                )
        )
        {
            problems.Add(
                Problems.WrongType(
                    value.Span,
                    $"'{input.Name}' is {type.Display}, which cannot have a default in the file. Mark it optional with '?' instead."
                )
            );
            return null;
        }

        var faults = FaultsOf(value, type, input.Name, out var converted);
        problems.AddRange(faults);
        return faults.Count == 0 ? converted : null;
    }
}
