using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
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
                    .Inputs.Where(_ => document.Dialect.HasPlaceholders)
                    .Select(declared => Create(declared.Name, declared.Span, declared, isUndeclared: false))
        )
            Add(input);
    }

    public bool IsSettled { get; private set; }

    /// <summary>Whether an input that is first used now is <see cref="PromptInput.IsLate"/>.</summary>
    public bool TakesLateUses { get; set; }

    public IReadOnlyList<PromptInput> All => _inputs;

    /// <summary>The names worth suggesting: inputs, and keys that could become one.</summary>
    public IEnumerable<string> Names =>
        _inputs
            .Select(input => input.Name)
            .Concat(
                _document
                    .Inputs.Where(key => _options.Contract is null && !ModelSettings.IsSetting(key.Name))
                    .Select(key => key.Name)
            );

    public bool DeclaresInputs =>
        _inputs.Exists(input =>
            !input.IsUndeclared
            && !input.IsSpecial
            && ((input.IsUsed && !input.IsLate) || input.Declaration is not { IsPlain: true })
        );

    private CheckingRules Rules => _document.Format.Rules;

    public PromptInput? Find(string name) => _byName.TryGetValue(name, out var input) ? input : null;

    /// <summary>A name as its input spells it, if the prompt's syntax or that of the file that reads it ignores case.</summary>
    public string Spell(string name, Dialect reader) =>
        (reader.NamesIgnoreCase || _document.Dialect.NamesIgnoreCase) && !_byName.ContainsKey(name)
            ? Spelling.InCaseOf(
                _inputs.Select(input => input.Name).Concat(_document.Extras.Select(extra => extra.Name)),
                name
            )
            : name;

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
            input = Add(Create(name, at, inherited ?? ExtraOf(name), isUndeclared: true));
        }

        if (input is null)
            return null;

        input.IsLate |=
            TakesLateUses && !input.IsUsed && (input.IsUndeclared || input.Declaration is { IsPlain: true });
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
            input is { IsUsed: true, IsLate: false, IsUndeclared: false, Declaration.IsPlain: true }
        );
        Remove(unusedKeys);
        if (!isUnsure)
            ReportUnused(usesPlainKeys ? unusedKeys : []);

        var completer = new InputCompleter(_document, _options, _problems, isUnparsed);
        _inputs.ForEach(completer.Complete);
        foreach (
            var extra in _document.Extras.Where(extra =>
                !isUnsure
                && Find(extra.Name) is null
                && !_inputs.Exists(input => input.Declaration == extra)
                && (
                    (!Rules.IgnoresStrayDefaults && Find(SpecialInput.Whole) is null)
                    || extra is { Rules: not null } or { Vary: not null }
                )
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

    // Rules call Dotprompt's own history by its parameter's name.
    private InputDeclaration? ExtraOf(string name) =>
        _document.Extras.Find(extra =>
            extra.Name == name || (name == SpecialInput.History && extra is { Name: "history", Rules: not null })
        );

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
            _ when SpecialInput.Find(name)?.Type is { } special => special,
            _ when declared?.Type is { } given => _types.Resolve(given),
            _ => new InferredType(NewUsage(name, declared)),
        };
        return new PromptInput(name, at, type)
        {
            Declaration = declared,
            IsUndeclared = isUndeclared,
            IsInferred = type is InferredType,
        };
    }

    private static Usage NewUsage(string name, InputDeclaration? declared)
    {
        var usage = new Usage { Fallback = declared?.Fallback ?? DefaultType(declared) };
        if (name == SpecialInput.Whole)
            usage.MarkAsOpaque();
        return usage;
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
            .Where(input => !input.IsUsed && !ModelSettings.IsSetting(input.Name))
            .Select(input => input.Name)
            .ToList();
        if (Rules.UndeclaredNames != UndeclaredNames.Refused)
        {
            var mustDeclare =
                Rules.UndeclaredNames == UndeclaredNames.Optional
                || (Rules.UndeclaredNames == UndeclaredNames.OptionalIfAnyDeclared && DeclaresInputs);
            foreach (
                var input in undeclared.Where(input =>
                    mustDeclare
                    && !isUnsure
                    && !input.IsLate
                    && input.Declaration is not ({ Default: not null } or { Vary: not null })
                )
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
            .Where(input => !input.IsLate)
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
            !FrontMatterKeys.IsKnown(key.Name)
            && !ModelSettings.IsSetting(key.Name)
            && FrontMatterKeys.Meant(key.Name) is null
        );
        foreach (var input in _inputs.Where(input => !input.IsUsed).Concat(keys))
            _problems.Add(Problems.Unused(input.Span, input.Name));
    }
}
