using System.Net.WebSockets;
using System.Text;
using Microsoft.Extensions.AI;
using PromptGen;
using WebApi.Prompts;

namespace WebApi;

/// <summary>A chat over a WebSocket: one text message in, one out. The history lives as long as the connection.</summary>
internal sealed class Chat(PromptLibrary prompts, IChatClient client)
{
    private const int MostBytes = 16 * 1024;
    private const int MostTurns = 20;

    public async Task TalkAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            context.Response.StatusCode = StatusCodes.Status400BadRequest;
            return;
        }

        var cancellation = context.RequestAborted;
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        var history = new List<ChatMessage>();
        while (await ReceiveAsync(socket, cancellation) is { } message)
        {
            var prompt = prompts.Chat.Turn(history.TakeLast(2 * MostTurns), message);
            var reply = await client.RunAsync(prompt, cancellationToken: cancellation);
            history.Add(new ChatMessage(ChatRole.User, message));
            history.Add(new ChatMessage(ChatRole.Assistant, reply.Text));
            await socket.SendAsync(Encoding.UTF8.GetBytes(reply.Text), WebSocketMessageType.Text, true, cancellation);
        }
    }

    /// <summary>The next message, or null once the socket is closed.</summary>
    private static async Task<string?> ReceiveAsync(WebSocket socket, CancellationToken cancellation)
    {
        var buffer = new byte[MostBytes];
        var length = 0;
        while (length < buffer.Length)
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), cancellation);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                await socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, cancellation);
                return null;
            }

            length += part.Count;
            if (part.EndOfMessage)
                return Encoding.UTF8.GetString(buffer, 0, length);
        }

        await socket.CloseAsync(WebSocketCloseStatus.MessageTooBig, $"The limit is {MostBytes} bytes.", cancellation);
        return null;
    }
}
