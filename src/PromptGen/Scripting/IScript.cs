using PromptGen.CompilerServices;

namespace PromptGen.Scripting;

/// <summary>A parsed template. Callers name only this, so that Scriban is neither loaded nor published where no prompt has one.</summary>
internal interface IScript
{
    void Render(object?[] values, PromptWriter writer);
}
