using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Checks one prompt: the order of the steps, from a unit to its model.</summary>
internal sealed class PromptCompiler
{
    private const int MostRounds = 8;

    private readonly PromptUnit _unit;
    private readonly CompileOptions _options;
    private readonly PromptDocument _document;
    private readonly CompiledPrompt _prompt;
    private readonly List<Problem> _problems;
    private readonly TypeResolver _types;
    private readonly CancellationToken _cancellation;
    private DataNode? _culture;

    private PromptCompiler(PromptUnit unit, CompileOptions options, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _unit = unit;
        _options = options;
        _document = unit.Root.Document;
        _prompt = new CompiledPrompt(unit.Root);
        _problems = [.. unit.Root.Problems];
        _types = new TypeResolver(options, _problems);
    }

    /// <summary>Never throws for what a file holds: its faults are in the result.</summary>
    public static CompiledPrompt Compile(
        PromptUnit unit,
        CompileOptions options,
        CancellationToken cancellation = default
    )
    {
        try
        {
            return new PromptCompiler(unit, options, cancellation).Run();
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            return new CompiledPrompt(unit.Root)
            {
                Problems = [(fault as ProblemException)?.Problem ?? Problems.Internal(unit.Root.File.Start, fault)],
            };
        }
    }

    public static string SentSchema(PromptType output) =>
        JsonSchemaWriter.Write(JsonSchemaWriter.AsObject(output), SchemaStyle.Provider).ToString();

    private CompiledPrompt Run()
    {
        _cancellation.ThrowIfCancellationRequested();
        if (_problems.TrueForAll(problem => problem.Rule != Rule.Unsupported))
            _problems.AddRange(_unit.Root.SyntaxErrors);
        if (_options.Contract is { } contract)
            OverrideChecker.Check(_document, contract, _types, _problems);

        // What a file with such errors says cannot be trusted, so it is bound only to learn its signature.
        var isBroken = _problems.Exists(problem => problem.Rule.IsError);
        var inputs = new InputTable(_document, _types, _options, _problems);
        var survey = NewPass(
            inputs,
            outputSchema: _document.Format.Rules.ReservesOutputSchema || _document.Output is not null ? "" : null
        );
        var fits = TryRun(survey) is not null;
        inputs.Settle(
            isUnsure: isBroken || !fits || survey.Found.Exists(IsAboutAnInclude),
            isUnparsed: !_unit.Root.IsParsed
        );

        var declared = DeclaredOutput(ReadSettings(inputs));
        _prompt.Output = new OutputBinder(_problems).Bind(declared, _document.OutputSpan, survey.Statements.Examples);

        var check = fits ? Check(inputs) : NewPass(inputs, outputSchema: null);
        _problems.AddRange(isBroken ? [] : check.Found);
        _prompt.Inputs = InParameterOrder(inputs.All);
        _prompt.Format = _document.Format.MessagesOf(
            _document,
            check.Output.HasStructure || survey.Output.HasStructure
        );
        _prompt.References = check.References;
        _prompt.Unfilled = check.Unfilled;
        _prompt.Includes = [.. check.Includes.Uses];
        _problems.AddRange(_options.Contract is null ? TypeWarnings.Of(_prompt, declared) : []);
        Finish();
        return _prompt;
    }

    private static bool IsAboutAnInclude(Problem problem) =>
        problem.Rule == Rule.IncludeNotFound || problem.Rule == Rule.IncludeCycle || problem.Rule == Rule.Syntax;

    private BindingPass NewPass(
        InputTable inputs,
        string? outputSchema,
        Dictionary<Declaration, PromptType>? laterTypes = null
    ) =>
        new(_unit, inputs, _types, _options, _cancellation)
        {
            OutputSchema = outputSchema,
            Culture = _culture,
            Assignments = new(laterTypes ?? []),
        };

    /// <summary>Binds the body, and again for as long as loops widen the types of variables that they have read.</summary>
    private BindingPass Check(InputTable inputs)
    {
        var laterTypes = new Dictionary<Declaration, PromptType>();
        for (var round = 1; ; round++)
        {
            var pass = NewPass(inputs, PrintedSchema(), laterTypes);
            _prompt.Body = TryRun(pass) ?? [];
            if (!pass.Assignments.AreStale)
                return pass;

            if (round == MostRounds)
            {
                pass.Report(
                    Problems.Limit(
                        laterTypes.Keys.Last().Span,
                        "The variables of this loop keep changing their types. Give each a first value of the type that it holds."
                    )
                );
                return pass;
            }

            // A variable that keeps widening, as with x = [x], ends as any.
            foreach (var variable in laterTypes.Keys.Where(_ => round > 1).ToList())
                laterTypes[variable] = PromptType.Any;
        }
    }

    private List<BoundStatement>? TryRun(BindingPass pass)
    {
        List<BoundStatement>? body = null;
        Try(() => body = pass.Run());
        return body;
    }

    private PromptType? DeclaredOutput(SettingsReader settings) =>
        _options.Contract?.Output ?? (_document.Output is { } own ? _types.Resolve(own) : ResponseType(settings));

    // A partial prints the schema of whichever prompt includes it.
    private string? PrintedSchema() =>
        _options.Contract?.OutputSchema
        ?? (
            _prompt.Output is { } output ? SentSchema(output)
            : _document.Path.Role == FileRole.Partial ? ""
            : null
        );

    // An override takes the compiled prompt's inputs, in their order.
    private IReadOnlyList<PromptInput> InParameterOrder(IReadOnlyList<PromptInput> inputs) =>
        _options.Contract is null ? [.. Varying.WithKey(inputs).OrderBy(input => input.Group)] : inputs;

    private PromptType? ResponseType(SettingsReader settings)
    {
        PromptType? type = null;
        Try(() => type = settings.ResponseSchema is { } schema ? _types.Resolve(JsonSchemaReader.Read(schema)) : null);
        return type;
    }

    private SettingsReader ReadSettings(InputTable inputs)
    {
        var settings = new SettingsReader(_problems, takesQuotedNumbers: _document.Format.Rules.ConvertsValues);
        foreach (var file in _unit.Defaults.Where(_ => _document.Path.Role == FileRole.Prompt))
            Try(() =>
            {
                var defaults = DocumentReader.ReadSettingsFile(file);
                _problems.AddRange(OddCharacterSlips.InData(defaults));
                settings.AddDefaultsFile(defaults);
            });

        bool IsInput(DataEntry entry) =>
            entry.Value is DataScalar
            && _document.Format.Rules.PlainKeysAreInputs
            && inputs.Find(entry.Key) is { Declaration: null or { IsPlain: true } };
        settings.Add(_document.Settings.Where(entry => !IsInput(entry)));
        _culture = settings.Culture;
        _prompt.Culture = Cultures.IsTag(_culture) ? _culture!.Text : null;
        _prompt.Settings = settings.Settings;
        _prompt.Environments = settings.Environments;
        _prompt.Metadata = new DataMap(
            _document.Metadata.Where(entry =>
                !IsInput(entry)
                && !ModelSettings.IsSetting(entry.Key)
                && !ModelSettings.IsConnection(entry.Key)
                && !FrontMatterKeys.IsDirective(entry.Key)
            )
        );

        foreach (var entry in _prompt.Metadata.Where(_ => _document.Dialect.HasPlaceholders))
        {
            if (FrontMatterKeys.Meant(entry.Key) is { } meant && _document.FrontMatter.Entry(meant) is null)
                _problems.Add(Problems.MisspeltSetting(entry.KeySpan, entry.Key, meant, "kept as metadata"));
        }

        return settings;
    }

    private void Finish()
    {
        _prompt.Tools =
        [
            .. _document.Tools.Select(tool =>
                TypeResolver.ToolType(tool) is { } type
                    ? new DataMap(tool)
                    {
                        {
                            "schema",
                            JsonSchemaWriter.Write(
                                JsonSchemaWriter.AsObject(_types.Resolve(type)),
                                SchemaStyle.Provider
                            )
                        },
                    }
                    : tool
            ),
        ];

        var namer = new TypeNamer(
            _document.Path.Namespace,
            _document.Path.Name,
            _options.Contract is null && _unit.Root.IsParsed ? _problems : []
        );
        if (_prompt.Output is { } output)
            namer.Name(output, _document.Path.Name + "Output");
        namer.NameInputs(_prompt.Inputs, _prompt.Output);
        _prompt.GeneratedTypes = namer.Generated;
        _prompt.UncheckedTypes = _types.Unchecked;
        _prompt.Hash = Hash();
        _problems.AddRange(RequestChecker.Check(_prompt));
        _problems.AddRange(Varying.CheckIncludes(_prompt));
        if (_document.Path.Role != FileRole.Partial && !_problems.Exists(problem => problem.Rule.IsError))
            _problems.AddRange(ToolCallChecker.Check(_prompt.Body));
        if (!_problems.Exists(problem => problem.Rule.IsError))
            _problems.AddRange(LookalikeChecker.Check(_prompt).Concat(RoleLookalikeChecker.Check(_prompt)));

        // A partial with no inputs of its own is told only what is wrong wherever it is used.
        var isFragment = _document.Format.Rules.PartialsAreInlineText && _document.Path.Role == FileRole.Partial;
        var problems = _unit.Root.DependsOnIncluder ? _unit.Root.Problems : _problems;
        _prompt.Problems =
        [
            .. problems
                .Where(problem => problem.Rule.IsError || !(isFragment || _document.Ignored.Contains(problem.Rule.Id)))
                .Distinct(),
        ];
    }

    private string Hash()
    {
        var config = _document.Format.Companion is not null
            ? [_document.FrontMatter.ToString()]
            : Array.Empty<string>();
        var texts = _unit
            .Files.Select(file => file.File.Text)
            .Concat(_unit.Defaults.Select(file => file.Text))
            .Concat(config);
        using var sha = SHA256.Create();
        return string.Concat(
            sha.ComputeHash(Encoding.UTF8.GetBytes(string.Join("\0", texts)))
                .Select(part => part.ToString("x2", CultureInfo.InvariantCulture))
        );
    }

    private void Try(Action step)
    {
        try
        {
            step();
        }
        catch (ProblemException fault)
        {
            _problems.Add(fault.Problem);
        }
    }
}
