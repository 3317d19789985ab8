-- A stack, with two syntax errors.
local Stack = {}

--- Makes an empty stack.
function Stack.new()
  return setmetatable({ size = 0 }, { __index = Stack }
end

function Stack:push(value)
  self.size = self.size + * 1
  self[self.size] = value
end

--- Calls `visit` with each value, from the top down.
function Stack:each(visit, ...)
  local function step(index)
    return index - 1
  end
  local index = self.size
  while index > 0 do
    visit(self[index], ...)
    index = step(index)
  end
end

Stack.is_empty = function(self) return self.size == 0 end

return Stack
