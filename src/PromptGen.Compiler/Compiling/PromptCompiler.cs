using PromptGen.Compiler.Binding;
using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Checks;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Lowering;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Reading;
using PromptGen.Compiler.Types;
using PromptGen.Compiler.Units;

namespace PromptGen.Compiler.Compiling;

/// <summary>Checks one prompt: the order of the steps, from a unit to its model.</summary>
internal sealed class PromptCompiler
{
    private readonly PromptUnit _unit;
    private readonly CompileOptions _options;
    private readonly PromptDocument _document;
    private readonly List<Problem> _problems;
    private readonly TypeResolver _types;
    private readonly InputTable _inputs;
    private readonly TemplateBinder _binder;

    private PromptCompiler(PromptUnit unit, CompileOptions options, CancellationToken cancellation)
    {
        _unit = unit;
        _options = options;
        _document = unit.Root.Document;
        _problems = [.. unit.Root.Problems];
        _types = new TypeResolver(options, _problems);
        _inputs = new InputTable(_document, _types, options, _problems);
        _binder = new TemplateBinder(unit, _inputs, _types, options, _problems, cancellation);
    }

    private bool IsOverride => _options.Contract is not null;

    private bool IsPartial => _document.Path.Role == FileRole.Partial;

    /// <summary>Never throws for what a file holds: its faults are in the result.</summary>
    public static CompiledPrompt Compile(
        PromptUnit unit,
        CompileOptions options,
        CancellationToken cancellation = default
    )
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return new PromptCompiler(unit, options, cancellation).Run();
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            var problem = (fault as ProblemException)?.Problem ?? Problems.Internal(unit.Root.File.Start, fault);
            return CompiledPrompt.Failed(unit.Root, problem);
        }
    }

    public static string SentSchema(PromptType output) =>
        JsonSchemaWriter.Write(JsonSchemaWriter.AsObject(output), SchemaStyle.Provider).ToString();

    private static bool IsAboutAnInclude(Problem problem) =>
        problem.Rule == Rule.IncludeNotFound || problem.Rule == Rule.IncludeCycle || problem.Rule == Rule.Syntax;

    private CompiledPrompt Run()
    {
        ReportSyntaxErrors();
        var compiledInputs = CheckOverride();

        // What a file with errors so far says cannot be trusted, so it is bound only to learn its signature.
        var isBroken = _problems.HasErrors();
        DeclareInputs(compiledInputs);
        var survey = InferInputs(isBroken);
        var settings = new SettingsBinder(_unit, _inputs, _problems).Bind();
        var declaredOutput = ResolveOutput(settings);
        var output = new OutputBinder(_problems).Bind(declaredOutput, _document.OutputSpan, survey.Examples);
        var rules = isBroken
            ? []
            : new ReplyRulesBinder(_document, _inputs.All, _problems).Bind(output, _options.Contract);
        var template = CheckTemplate(survey, PrintedSchema(output, rules), settings, isBroken);
        var body = Lowerer.Lower(template.Body, _options);
        var tools = _document.Tools.ConvertAll(_types.ResolveTool);
        var (inputs, generatedTypes) = GiveCSharpNames(output);

        var prompt = new CompiledPrompt
        {
            Source = _unit.Root,
            Inputs = inputs,
            Body = body,
            Format = _document.Format.MessagesOf(_document, template.HasStructure || survey.HasStructure),
            Budget = new BudgetBinder(_document, inputs, _problems).Bind(_options.Contract),
            Output = output,
            ReplyRules = rules,
            Settings = settings.Settings,
            Environments = settings.Environments,
            Culture = Cultures.IsTag(settings.Culture) ? settings.Culture!.Text : null,
            Metadata = settings.Metadata,
            Tools = tools,
            Hash = ContentHash.Of(_unit),
            GeneratedTypes = generatedTypes,
            UncheckedTypes = _types.Unchecked,
            Unfilled = template.Unfilled,
            References = template.References,
            WholeUse = template.WholeUse,
            Includes = template.Includes,
            Problems = [],
        };
        CheckModel(prompt, declaredOutput);
        if (!_problems.HasErrors())
            prompt = new ContextLowerer(prompt, IsOverride, _problems).Lower(template.UntrustedArguments);

        return prompt with
        {
            Problems = ProblemsToReport(),
        };
    }

    private void ReportSyntaxErrors()
    {
        if (_problems.TrueForAll(problem => problem.Rule != Rule.Unsupported))
            _problems.AddRange(_unit.Root.SyntaxErrors);
    }

    private IReadOnlyList<PromptInput>? CheckOverride() =>
        _options.Contract is { } contract ? new OverrideChecker(contract, _types, _problems).Check(_document) : null;

    private void DeclareInputs(IReadOnlyList<PromptInput>? compiledInputs)
    {
        if (compiledInputs is null)
        {
            _inputs.AddDeclared();
            return;
        }

        foreach (var input in compiledInputs)
            _inputs.Add(input);
    }

    private BoundTemplate InferInputs(bool isBroken)
    {
        var survey = _binder.Survey();
        _inputs.Settle(
            isUnsure: isBroken || survey.IsPastLimit || survey.Problems.Any(IsAboutAnInclude),
            isUnparsed: !_unit.Root.IsParsed
        );
        return survey;
    }

    private PromptType? ResolveOutput(BoundSettings settings)
    {
        if (_options.Contract?.Output is { } compiled)
            return compiled;
        if (_document.Output is { } declared)
            return _types.Resolve(declared);

        return settings.ResponseSchema is { } schema
            ? _problems.Try(() => _types.Resolve(JsonSchemaReader.Read(schema)))
            : null;
    }

    private BoundTemplate CheckTemplate(
        BoundTemplate survey,
        BoundExpression? schema,
        BoundSettings settings,
        bool isBroken
    )
    {
        if (survey.IsPastLimit)
            return BoundTemplate.Empty;

        var template = _binder.Check(schema, settings.Culture);
        if (!isBroken)
            _problems.AddRange(template.Problems);
        return template;
    }

    private BoundExpression? PrintedSchema(PromptType? output, List<BoundReplyRule> rules)
    {
        if (rules.Exists(rule => rule.Sent is not null))
            return new BoundCall(RuntimeFunctions.OutputSchema, PromptType.String);
        if (output is not null)
            return new BoundLiteral(_options.Contract?.OutputSchema ?? SentSchema(output));

        // A partial prints the schema of whichever prompt includes it.
        return IsPartial ? new BoundLiteral("") : null;
    }

    private (IReadOnlyList<PromptInput> Inputs, IReadOnlyList<PromptType> GeneratedTypes) GiveCSharpNames(
        PromptType? output
    )
    {
        var reportsClashes = !IsOverride && _unit.Root.IsParsed;
        var namer = new TypeNamer(_document.Path.Namespace, _document.Path.Name, reportsClashes ? _problems : []);
        if (output is not null)
            namer.Name(output, _document.Path.Name + "Output");

        // An override takes the compiled prompt's inputs, in their order.
        var inputs = namer.NameInputs(IsOverride ? _inputs.All : ParameterOrder.Of(_inputs.All), output);
        return (inputs, namer.Generated);
    }

    private void CheckModel(CompiledPrompt prompt, PromptType? declaredOutput)
    {
        if (!IsOverride)
            _problems.AddRange(TypeWarnings.Of(prompt, declaredOutput));
        _problems.AddRange(RequestChecker.Check(prompt, _options.Clients));
        _problems.AddRange(VariedIncludeChecker.Check(prompt));

        // The remaining checks read the body, which an error may have left incomplete.
        if (!IsPartial && !_problems.HasErrors())
            _problems.AddRange(ToolCallChecker.Check(prompt.Body));
        if (_problems.HasErrors())
            return;

        _problems.AddRange(ProviderChecker.Check(prompt, _options.Clients));
        _problems.AddRange(ExampleChecker.Check(prompt));
        _problems.AddRange(CacheChecker.Check(prompt));
        _problems.AddRange(LookalikeChecker.Check(prompt));
        _problems.AddRange(RoleLookalikeChecker.Check(prompt));
    }

    private List<Problem> ProblemsToReport()
    {
        // A partial with no inputs of its own is told only what is wrong wherever it is used.
        var isFragment = IsPartial && _document.Format.Rules.PartialsAreInlineText;
        bool IsSilenced(Problem problem) =>
            !problem.Rule.IsError && (isFragment || _document.Ignored.Contains(problem.Rule.Id));

        var problems = _unit.Root.DependsOnIncluder ? _unit.Root.Problems : _problems;
        return [.. problems.Where(problem => !IsSilenced(problem)).Distinct()];
    }
}
