using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Dialects;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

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

    private bool AreUndeclaredOptional =>
        Rules.UndeclaredNames == UndeclaredNames.Optional
        || (Rules.UndeclaredNames == UndeclaredNames.OptionalIfAnyDeclared && DeclaresInputs);

    /// <summary>Adds the inputs that the file declares.</summary>
    public void AddDeclared()
    {
        if (!_document.Dialect.HasPlaceholders)
            return;

        foreach (var declared in _document.Inputs)
            Add(Create(declared.Name, declared.Span, declared, isUndeclared: false));
    }

    public PromptInput Add(PromptInput input)
    {
        _inputs.Add(input);
        return _byName[input.Name] = input;
    }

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
                throw new ProblemException(TooManyInputs(at));
            input = Add(Create(name, at, inherited ?? ExtraOf(name), isUndeclared: true));
        }

        if (input is null or { IsUsed: true })
            return input;

        var isLate = TakesLateUses && (input.IsUndeclared || input.Declaration is { IsPlain: true });
        return Replace(input, input with { IsUsed = true, IsLate = isLate });
    }

    public void MarkAsUsed(PromptInput input)
    {
        if (!input.IsUsed)
            Replace(input, input with { IsUsed = true });
    }

    /// <param name="isUnsure">Whether errors may hide some uses, so that none is reported as missing.</param>
    /// <param name="isUnparsed">Whether the uses are only guessed, so that they say nothing of types.</param>
    public void Settle(bool isUnsure, bool isUnparsed)
    {
        IsSettled = true;
        if (_options.Contract is not null)
            return;

        foreach (
            var tied in _document
                .RuleSources.Select(source => Find(MemberPath.InputOf(source.Text!)))
                .OfType<PromptInput>()
        )
            MarkAsUsed(tied);

        if (Rules.UndeclaredNames == UndeclaredNames.Refused)
            RemoveUndeclared();
        else if (AreUndeclaredOptional)
            MakeUndeclaredOptional(isUnsure);

        var unusedKeys = RemoveUnusedKeys();
        if (!isUnsure)
            ReportUnused(unusedKeys);

        var completer = new InputCompleter(_document, _options, _problems, isUnparsed);
        foreach (var input in _inputs.ToList())
            Replace(input, completer.Complete(input));

        if (!isUnsure)
            ReportStrayExtras();
        if (_inputs.Count > MostInputs)
            _problems.Add(TooManyInputs(_inputs[MostInputs].Span));
    }

    private static Problem TooManyInputs(Span at) =>
        Problems.Limit(at, "The prompt is past the limit of 1,000 inputs. Group them into an object.");

    // Rules call Dotprompt's own history by its parameter's name.
    private InputDeclaration? ExtraOf(string name) =>
        _document.Extras.Find(extra =>
            extra.Name == name || (name == SpecialInput.History && extra is { Name: "history", Rules: not null })
        );

    private PromptInput Replace(PromptInput old, PromptInput input)
    {
        _inputs[_inputs.FindIndex(one => one.Symbol == old.Symbol)] = input;

        // Of two declarations of one name, only the last is ever found.
        if (Find(old.Name)?.Symbol == old.Symbol)
            _byName[old.Name] = input;
        return input;
    }

    private void Remove(List<PromptInput> inputs)
    {
        var symbols = new HashSet<Symbol>(inputs.Select(input => input.Symbol));
        _inputs.RemoveAll(input => symbols.Contains(input.Symbol));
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

    private List<PromptInput> Undeclared() => _inputs.FindAll(input => input.IsUndeclared && !input.IsSpecial);

    private void MakeUndeclaredOptional(bool isUnsure)
    {
        var declared = _document.Inputs.Select(input => input.Name);
        foreach (var input in Undeclared())
        {
            Replace(input, input with { IsOptional = true });
            var fillsItself = input.Declaration is { Default: not null } or { Vary: not null };
            if (!isUnsure && !input.IsLate && !fillsItself)
                _problems.Add(Problems.UndeclaredInOtherFormat(input.Span, input.Name, "an optional input", declared));
        }
    }

    private void RemoveUndeclared()
    {
        var undeclared = Undeclared();
        var unused = _inputs
            .Where(input => !input.IsUsed && !ModelSettings.IsSetting(input.Name))
            .Select(input => input.Name)
            .ToList();

        // A misspelt name counts as a use of the key that it was meant for: one error, and callers still compile.
        var typos = undeclared
            .Where(input => !input.IsLate)
            .Select(input => (Input: input, Meant: Spelling.Closest(input.Name, unused)))
            .Where(typo => typo.Meant is not null)
            .ToList();
        var declares = DeclaresInputs;
        typos.ForEach(typo => MarkAsUsed(_byName[typo.Meant!]));
        Remove(declares ? undeclared : typos.ConvertAll(typo => typo.Input));
    }

    private List<PromptInput> RemoveUnusedKeys()
    {
        var unusedKeys = _inputs.FindAll(input => input is { IsUsed: false, Declaration.IsPlain: true });
        Remove(unusedKeys);
        return unusedKeys;
    }

    private void ReportUnused(List<PromptInput> unusedKeys)
    {
        var unused = _inputs.FindAll(input => !input.IsUsed);

        // In a file that uses none of its plain keys, they are all metadata.
        if (
            _inputs.Exists(input =>
                input is { IsUsed: true, IsLate: false, IsUndeclared: false, Declaration.IsPlain: true }
            )
        )
            unused.AddRange(
                unusedKeys.Where(key =>
                    !FrontMatterKeys.IsKnown(key.Name)
                    && !ModelSettings.IsSetting(key.Name)
                    && FrontMatterKeys.Meant(key.Name) is null
                )
            );

        _problems.AddRange(unused.Select(input => Problems.Unused(input.Span, input.Name)));
    }

    /// <summary>Reports the defaults, rules and variants that belong to no input.</summary>
    private void ReportStrayExtras()
    {
        var allowsStrayDefaults = Rules.IgnoresStrayDefaults || Find(SpecialInput.Whole) is not null;
        foreach (var extra in _document.Extras)
        {
            var hasInput = Find(extra.Name) is not null || _inputs.Exists(input => input.Declaration == extra);
            var isAllowed = allowsStrayDefaults && extra is { HasRules: false, Vary: null };
            if (!hasInput && !isAllowed)
                _problems.Add(Problems.Undeclared(extra.Span, extra.Name, Names));
        }
    }
}
