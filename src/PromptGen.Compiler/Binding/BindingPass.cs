using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Declarations;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Formats;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;
using PromptGen.Compiler.Units;

namespace PromptGen.Compiler.Binding;

/// <summary>One pass over a prompt's template and its includes: what it is given, what it finds, and its parts.</summary>
internal sealed class BindingPass
{
    private const int MostProblems = 200;
    private readonly Queue<Action> _possibleUses = [];

    public BindingPass(
        PromptUnit unit,
        InputTable inputs,
        TypeResolver types,
        CompileOptions options,
        CancellationToken cancellation
    )
    {
        Unit = unit;
        Inputs = inputs;
        Types = types;
        Options = options;
        Cancellation = cancellation;
        Statements = new StatementBinder(this);
        Output = new OutputStatementBinder(this);
        Loops = new LoopBinder(this);
        Includes = new IncludeBinder(this);
        IncludeArguments = new IncludeArgumentBinder(this);
        Names = new NameResolver(this);
        Contexts = new ContextBinder(this);
        Expressions = new ExpressionBinder(this);
        Members = new MemberBinder(this);
        Operators = new OperatorBinder(this);
        Calls = new CallBinder(this);
    }

    public PromptUnit Unit { get; }

    public InputTable Inputs { get; }

    public TypeResolver Types { get; }

    public CompileOptions Options { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>What <c>output_schema</c> prints, or null if it is a name like any other.</summary>
    public BoundExpression? OutputSchema { get; init; }

    /// <summary>The prompt's <c>config.culture</c>, from its own file or its folders' defaults.</summary>
    public DataNode? Culture { get; init; }

    /// <summary>The tentative placeholders that turned out to be text.</summary>
    public HashSet<Span> Unfilled { get; } = [];

    public Assignments Assignments { get; init; } = new([]);

    public List<Problem> Found { get; } = [];

    public ReferenceCollector References { get; } = new();

    public ExpansionBudget Budget { get; } = new();

    public StatementBinder Statements { get; }

    public OutputStatementBinder Output { get; }

    public LoopBinder Loops { get; }

    public IncludeBinder Includes { get; }

    public IncludeArgumentBinder IncludeArguments { get; }

    public NameResolver Names { get; }

    public ContextBinder Contexts { get; }

    public ExpressionBinder Expressions { get; }

    public MemberBinder Members { get; }

    public OperatorBinder Operators { get; }

    public CallBinder Calls { get; }

    /// <summary>A partial checked on its own may lean on loops and names that only its includers have.</summary>
    public bool IsLonePartial => Unit.Root.Document.Path.Role == FileRole.Partial;

    /// <exception cref="ProblemException">The template is past a limit.</exception>
    public List<BoundStatement> Run()
    {
        var body = Output.WithFirstRole(Statements.BindFile(new Site(new Frame(Unit.Root))));
        Inputs.TakesLateUses = true;
        while (_possibleUses.Count > 0)
            _possibleUses.Dequeue()();

        Inputs.TakesLateUses = false;
        return body;
    }

    /// <summary>
    /// Surveys a use that only some values lead to, after all others. It then adds inputs and members only at the end,
    /// where they move no parameter.
    /// </summary>
    public void SurveyLater(Action use)
    {
        if (!Inputs.IsSettled)
            _possibleUses.Enqueue(use);
    }

    /// <summary>Binds a reading that only some values lead to. If it is wrong, it is null and not an error.</summary>
    public BoundExpression Quietly(Func<BoundExpression> bind)
    {
        var before = Found.Count;
        var value = bind();
        Found.RemoveRange(before, Found.Count - before);
        return value.Type is ErrorType ? BoundExpression.Null : value;
    }

    /// <summary>Records a problem, and gives the value that stands in for what was wrong.</summary>
    public BoundExpression Report(Problem problem)
    {
        if (Found.Count < MostProblems)
            Found.Add(problem);
        return BoundExpression.Error;
    }
}
