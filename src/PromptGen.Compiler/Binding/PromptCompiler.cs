using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>Checks one prompt: the order of the steps, from a unit to its model.</summary>
internal sealed class PromptCompiler
{
    private readonly PromptUnit _unit;
    private readonly CompileOptions _options;
    private readonly PromptDocument _document;
    private readonly CompiledPrompt _prompt;
    private readonly List<Problem> _problems;
    private readonly TypeResolver _types;

    private PromptCompiler(PromptUnit unit, CompileOptions options)
    {
        _unit = unit;
        _options = options;
        _document = unit.Root.Document;
        _prompt = new CompiledPrompt(unit.Root);
        _problems = [.. _document.Problems];
        _types = new TypeResolver(options, _problems);
    }

    /// <summary>Never throws for what a file holds: its faults are in the result.</summary>
    public static CompiledPrompt Compile(PromptUnit unit, CompileOptions options)
    {
        try
        {
            return new PromptCompiler(unit, options).Run();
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
        if (_unit.Root.SyntaxError is { } error && _problems.TrueForAll(problem => problem.Rule != Rule.Unsupported))
            _problems.Add(error);
        if (_options.Contract is { } contract)
            OverrideChecker.Check(_document, contract, _types, _problems);

        // What a file with such errors says cannot be trusted, so it is bound only to learn its signature.
        var isBroken = _problems.Exists(problem => problem.Rule.IsError);
        var inputs = new InputTable(_document, _types, _options, _problems);

        // In another tool's file without a reply type, output_schema is a name like any other.
        var survey = new Binder(
            _unit,
            inputs,
            _types,
            _options,
            outputSchema: _document.IsForeign && _document.Output is null ? null : ""
        );
        var fits = TryBind(survey) is not null;
        inputs.Settle(
            isUnsure: isBroken || !fits || survey.Found.Exists(IsAboutAnInclude),
            isUnparsed: _unit.Root.SyntaxError is not null
        );

        var settings = ReadSettings(inputs);
        var declared = _options.Contract?.Output
            ?? (_document.Output is { } own ? _types.Resolve(own) : null)
            ?? ResponseType(settings);
        _prompt.Output = new OutputBinder(_problems).Bind(declared, _document.OutputSpan, survey.Examples);

        // A partial prints the schema of whichever prompt includes it.
        var schema = _options.Contract?.OutputSchema
            ?? (
                _prompt.Output is { } output ? SentSchema(output)
                : _document.Path.Role == FileRole.Partial ? ""
                : null
            );
        var binder = new Binder(_unit, inputs, _types, _options, schema);
        _prompt.Body = (fits ? TryBind(binder) : null) ?? [];
        _problems.AddRange(isBroken ? [] : binder.Found);
        _prompt.Inputs = _options.Contract is null
            ? [.. inputs.All.OrderBy(input => input.IsOptional).ThenBy(input => input.IsSpecial && input.IsOptional)]
            : inputs.All;
        _prompt.Format = FormatOf(binder.HasStructure || survey.HasStructure);
        _prompt.InputUses = [.. binder.InputUses.Distinct()];
        _prompt.Includes = [.. binder.Includes];
        _problems.AddRange(_options.Contract is null ? TypeWarnings.Of(_prompt, declared) : []);
        Finish();
        return _prompt;
    }

    private static bool IsAboutAnInclude(Problem problem) =>
        problem.Rule == Rule.IncludeNotFound || problem.Rule == Rule.IncludeCycle || problem.Rule == Rule.Syntax;

    private List<BoundStatement>? TryBind(Binder binder)
    {
        try
        {
            return binder.BindPrompt();
        }
        catch (ProblemException fault)
        {
            _problems.Add(fault.Problem);
            return null;
        }
    }

    private MessageFormat FormatOf(bool hasStructure) =>
        _document.Format switch
        {
            FileFormat.Dotprompt when string.IsNullOrWhiteSpace(_document.Body.Text) => MessageFormat.Dotprompt,
            _ when !hasStructure => MessageFormat.Text,
            FileFormat.Native or FileFormat.TextPrompts => MessageFormat.Conversation,
            FileFormat.Dotprompt => MessageFormat.Dotprompt,
            _ => MessageFormat.Trimmed,
        };

    private PromptType? ResponseType(SettingsReader settings)
    {
        PromptType? type = null;
        Try(() => type = settings.ResponseSchema is { } schema ? _types.Resolve(JsonSchemaReader.Read(schema)) : null);
        return type;
    }

    private SettingsReader ReadSettings(InputTable inputs)
    {
        var settings = new SettingsReader(_problems, takesQuotedNumbers: _document.IsForeign);
        foreach (var file in _unit.Defaults.Where(_ => _document.Path.Role == FileRole.Prompt))
            Try(() => settings.AddDefaultsFile(DocumentReader.ReadSettingsFile(file)));

        bool IsInput(DataEntry entry) =>
            entry.Value is DataScalar
            && _document.Format == FileFormat.Native
            && inputs.Find(entry.Key) is { Declaration: null or { IsPlain: true } };
        settings.Add(_document.Settings.Where(entry => !IsInput(entry)));
        _prompt.Settings = settings.Settings;
        _prompt.Environments = settings.Environments;
        _prompt.Metadata = new DataMap(
            _document.Metadata.Where(entry =>
                !IsInput(entry)
                && !SettingsReader.IsSetting(entry.Key)
                && !SettingsReader.IsConnection(entry.Key)
                && entry.Key is not ("description" or "version" or "syntax" or "ignore" or "deprecated")
            )
        );

        foreach (var entry in _prompt.Metadata.Where(_ => _document.Syntax != "plain"))
        {
            if (SettingsReader.MeantAtTop(entry.Key) is { } meant && _document.FrontMatter.Entry(meant) is null)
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
            _options.Contract is null && _unit.Root.SyntaxError is null ? _problems : []
        );
        if (_prompt.Output is { } output)
            namer.Name(output, _document.Path.Name + "Output");
        namer.NameInputs(_prompt.Inputs);
        _prompt.GeneratedTypes = namer.Generated;
        _prompt.UncheckedTypes = _types.Unchecked;
        _prompt.Hash = Hash();
        _problems.AddRange(RequestChecker.Check(_prompt));

        // Another tool's partial has no inputs of its own, so only what is wrong wherever it is used is reported.
        var isLoneForeignPartial = _document.IsForeign && _document.Path.Role == FileRole.Partial;
        _prompt.Problems =
        [
            .. _problems
                .Where(problem =>
                    problem.Rule.IsError || !(isLoneForeignPartial || _document.Ignored.Contains(problem.Rule.Id))
                )
                .Distinct(),
        ];
    }

    private string Hash()
    {
        var config =
            _document.Format == FileFormat.SemanticKernel ? [_document.FrontMatter.ToString()] : Array.Empty<string>();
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
