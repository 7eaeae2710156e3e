using System.Collections;
using System.Numerics;
using PromptGen.Values;
using Scriban.Syntax;

namespace PromptGen.Scripting;

/// <summary>For templates read at run time, which no build has reviewed. Passing a limit is an error; nothing is cut.</summary>
internal sealed class LimitedScriptContext : ScriptContext
{
    private const int MostLoopPasses = 5_000_000;
    private const int MostSteps = 50_000_000;
    private const int MostCharacters = 64 * 1024 * 1024;

    private static readonly BigInteger LargestWhole = BigInteger.Pow(10, 4300);

    private int _steps;

    public LimitedScriptContext()
    {
        LoopLimit = MostLoopPasses;
        LimitToString = MostCharacters;
        OutputLimit = MostCharacters;
    }

    public override object? Evaluate(ScriptNode? scriptNode, bool aliasReturnedFunction)
    {
        if (++_steps > MostSteps)
            throw new TemplateFaultException("the template ran past the limit of 50,000,000 steps");

        var result = base.Evaluate(scriptNode, aliasReturnedFunction);
        if (Writer.Length > MostCharacters || result is string { Length: > MostCharacters })
            throw new TemplateFaultException("the text is past the limit of 67,108,864 characters");

        if (result is ICollection items)
            ValueLimits.CheckList(items.Count);

        if (result is BigInteger whole && BigInteger.Abs(whole) >= LargestWhole)
            throw new TemplateFaultException("a whole number is past the limit of 4,300 digits");

        return result;
    }

    public override void Release() { }
}
