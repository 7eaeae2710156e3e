using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>
/// A prompt's inputs. The template is bound twice: the first pass may add any name and records how each is used,
/// <see cref="Settle"/> then decides which are inputs and of what type, and the second pass is checked against that.
/// </summary>
internal sealed class InputTable
{
    private const int MostInputs = 1000;

    private readonly PromptDocument _document;
    private readonly TypeResolver _types;
    private readonly CompileOptions _options;
    private readonly List<Problem> _problems;
    private readonly List<PromptInput> _inputs = [];
    private readonly Dictionary<string, PromptInput> _byName = [];

    public InputTable(PromptDocument document, TypeResolver types, CompileOptions options, List<Problem> problems)
    {
        _document = document;
        _types = types;
        _options = options;
        _problems = problems;
        foreach (
            var input in options.Contract?.Inputs
                ?? document
                    .Inputs.Where(_ => document.Syntax != "plain")
                    .Select(declared => Create(declared.Name, declared.Span, declared, isUndeclared: false))
        )
            Add(input);
    }

    public bool IsSettled { get; private set; }

    public IReadOnlyList<PromptInput> All => _inputs;

    /// <summary>The names worth suggesting: inputs, and keys that could become one.</summary>
    public IEnumerable<string> Names =>
        _inputs
            .Select(input => input.Name)
            .Concat(
                _document
                    .Inputs.Where(key => _options.Contract is null && !SettingsReader.IsSetting(key.Name))
                    .Select(key => key.Name)
            );

    public bool DeclaresInputs =>
        _inputs.Exists(input =>
            !input.IsUndeclared && !input.IsSpecial && (input.IsUsed || input.Declaration is not { IsPlain: true })
        );

    private bool AllowsUndeclared =>
        _options.Contract is null && (_document.IsForeign || _document.Format == FileFormat.TextPrompts);

    public PromptInput? Find(string name) => _byName.TryGetValue(name, out var input) ? input : null;

    /// <summary>The input of that name, or null if there can be none.</summary>
    /// <param name="name">The name.</param>
    /// <param name="at">Where it is used.</param>
    /// <param name="inherited">What the include that uses it declares.</param>
    public PromptInput? Use(string name, Span at, InputDeclaration? inherited)
    {
        var input = Find(name);
        if (input is null && !IsSettled && _options.Contract is null)
        {
            if (_inputs.Count >= 2 * MostInputs)
                throw new ProblemException(
                    Problems.Limit(at, "The prompt is past the limit of 1,000 inputs. Group them into an object.")
                );
            input = Add(
                Create(name, at, inherited ?? _document.Extras.Find(extra => extra.Name == name), isUndeclared: true)
            );
        }

        if (input is not null)
            input.IsUsed = true;
        return input;
    }

    /// <param name="isUnsure">Whether errors may hide some uses, so that none is reported as missing.</param>
    /// <param name="isUnparsed">Whether the uses are only guessed, so that they say nothing of types.</param>
    public void Settle(bool isUnsure, bool isUnparsed)
    {
        IsSettled = true;
        if (_options.Contract is not null)
            return;

        RemoveUndeclared(isUnsure);
        var unusedKeys = _inputs.FindAll(input => input is { IsUsed: false, Declaration.IsPlain: true });
        var usesPlainKeys = _inputs.Exists(input =>
            input is { IsUsed: true, IsUndeclared: false, Declaration.IsPlain: true }
        );
        Remove(unusedKeys);
        if (!isUnsure)
            ReportUnused(usesPlainKeys ? unusedKeys : []);

        foreach (var input in _inputs)
            Complete(input, isUnparsed);
        foreach (
            var extra in _document.Extras.Where(extra =>
                !isUnsure
                && Find(extra.Name) is null
                && ((!_document.IsForeign && Find(PromptDocument.WholeInput) is null) || extra.Rules is not null)
            )
        )
            _problems.Add(Problems.Undeclared(extra.Span, extra.Name, Names));
        if (_inputs.Count > MostInputs)
            _problems.Add(
                Problems.Limit(
                    _inputs[MostInputs].Span,
                    "The prompt is past the limit of 1,000 inputs. Group them into an object."
                )
            );
    }

    private PromptInput Add(PromptInput input)
    {
        _inputs.Add(input);
        return _byName[input.Name] = input;
    }

    private void Remove(List<PromptInput> inputs)
    {
        _inputs.RemoveAll(new HashSet<PromptInput>(inputs).Contains);
        inputs.ForEach(input => _byName.Remove(input.Name));
    }

    private PromptInput Create(string name, Span at, InputDeclaration? declared, bool isUndeclared)
    {
        var type = name switch
        {
            HandlebarsParser.HistoryInput => new MessagesType(),
            HandlebarsParser.ContextInput => PromptType.Any,
            _ when declared?.Type is { } given => _types.Resolve(given),
            _ => new InferredType(
                new Usage
                {
                    Fallback = declared?.Fallback ?? DefaultType(declared),
                    IsOpaque = name == PromptDocument.WholeInput,
                }
            ),
        };
        return new PromptInput(name, at, type)
        {
            Declaration = declared,
            IsUndeclared = isUndeclared,
            IsInferred = type is InferredType,
        };
    }

    private static PromptType? DefaultType(InputDeclaration? declared) =>
        declared?.Default is { IsNull: false } value
            ? TypeRules.Literal(value).Type is ScalarType scalar
                ? scalar
                : PromptType.Any
            : null;

    private void RemoveUndeclared(bool isUnsure)
    {
        var undeclared = _inputs.FindAll(input => input.IsUndeclared && !input.IsSpecial);
        var unused = _inputs
            .Where(input => !input.IsUsed && !SettingsReader.IsSetting(input.Name))
            .Select(input => input.Name)
            .ToList();
        if (AllowsUndeclared)
        {
            var mustDeclare = _document.IsForeign || DeclaresInputs;
            foreach (
                var input in undeclared.Where(input => mustDeclare && !isUnsure && input.Declaration?.Default is null)
            )
                _problems.Add(
                    Problems.UndeclaredInOtherFormat(
                        input.Span,
                        input.Name,
                        "an optional input",
                        _document.Inputs.Select(declared => declared.Name)
                    )
                );
            undeclared.ForEach(input => input.IsOptional = mustDeclare);
            return;
        }

        // A misspelt name counts as a use of the key that it was meant for: one error, and callers still compile.
        var misspelt = undeclared
            .Select(input => (Input: input, Meant: Spelling.Closest(input.Name, unused)))
            .Where(slip => slip.Meant is not null)
            .ToList();
        var declares = DeclaresInputs;
        misspelt.ForEach(slip => _byName[slip.Meant!].IsUsed = true);
        Remove(declares ? undeclared : misspelt.ConvertAll(slip => slip.Input));
    }

    private void ReportUnused(List<PromptInput> unusedKeys)
    {
        var keys = unusedKeys.Where(key =>
            !NativeReader.WellKnownKeys.Contains(key.Name)
            && !SettingsReader.IsSetting(key.Name)
            && SettingsReader.MeantAtTop(key.Name) is null
        );
        foreach (var input in _inputs.Where(input => !input.IsUsed).Concat(keys))
            _problems.Add(Problems.Unused(input.Span, input.Name));
    }

    private void Complete(PromptInput input, bool isUnparsed)
    {
        var declared = input.Declaration;
        var isOpen = _options.LeavesUndeclaredOpen && _document.IsForeign;
        PromptType Choose(Usage usage)
        {
            var inferred = usage.ToType(allOptional: _document.IsForeign);
            return isUnparsed && _document.Syntax != "braces" ? PromptType.Error with { IsNullable = true }
                : isOpen && inferred is not (MessagesType or MediaType) ? PromptType.Any with { IsNullable = true }
                : inferred;
        }

        var type = input.Type is InferredType whole ? Choose(whole.Usage) : input.Type;

        // An inferred type is only a guess, so it gives way to a default that holds more than the template reads.
        if (
            input.IsInferred
            && declared?.Default is { IsNull: false } given
            && type is ListType or RecordType
            && FaultsOf(given, type, input.Name, out _).Count > 0
        )
            type = PromptType.Any;
        foreach (var member in type.Reach().OfType<RecordType>().SelectMany(record => record.Shape.Fields).ToList())
            member.Type = member.Type is InferredType part ? Choose(part.Usage) : member.Type;

        // Another tool's declared input is required unless it says otherwise, whatever its members are.
        input.IsOptional |=
            declared?.IsOptional == true
            || (input.IsSpecial && input.IsUndeclared)
            || (type.IsNullable && (input.IsUndeclared || !_document.IsForeign));
        input.Description = declared?.Description;
        input.Default = CheckDefault(input, type);
        input.Symbol.Type = type with { IsNullable = input.IsOptional && input.Default is null };

        if (declared?.Rules is { } rules)
        {
            input.Rules = RulesReader.Read(rules, _problems);
            if (((type as ListType)?.Item ?? type) is not (ScalarType { Scalar.Id: "String" } or ErrorType))
                _problems.Add(
                    Problems.WrongType(
                        rules.KeySpan,
                        $"Rules apply to text and lists of text, and '{input.Name}' is {TypeRules.Describe(type)}. Remove them, or change its type."
                    )
                );
        }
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
            _problems.Add(
                Problems.WrongType(
                    value.Span,
                    $"'{input.Name}' is {type.Display}, which cannot have a default in the file. Mark it optional with '?' instead."
                )
            );
            return null;
        }

        var faults = FaultsOf(value, type, input.Name, out var converted);
        _problems.AddRange(faults);
        return faults.Count == 0 ? converted : null;
    }
}
