; ---- 2. Definitions. This part is the same in every claim.

; A leg runs straight from position x0 at time t0 to position x1 at time t1.
(define-fun velocity ((t0 Real) (x0 Real) (t1 Real) (x1 Real)) Real
  (/ (- x1 x0) (- t1 t0)))

; Positions on a circle are unwrapped: a lap adds the length.
(define-fun on-fence ((x Real)) Bool
  (=> is-segment (<= 0.0 x length)))

; The rules for one leg of an agent with this top speed.
(define-fun is-allowed ((speed Real) (t0 Real) (x0 Real) (t1 Real) (x1 Real)) Bool
  (and (< t0 t1)
       (<= (ite is-one-way 0.0 (- speed)) (velocity t0 x0 t1 x1) speed)
       (on-fence x0)
       (on-fence x1)))

; An agent that passes x0 at time t0, and keeps the velocity v for ever, comes within r of x
; at some time from t to u.
(define-fun line-sees ((x Real) (t Real) (u Real) (r Real) (t0 Real) (x0 Real) (v Real)) Bool
  (let ((at-t (+ x0 (* v (- t t0))))
        (at-u (+ x0 (* v (- u t0)))))
    (ite (< v 0.0)
         (<= (- at-u r) x (+ at-t r))
         (<= (- at-t r) x (+ at-u r)))))

; The same for a leg. Take three intervals of time: the leg's, the one from t to u, and the one
; in which the leg's line is within r of x. They share a moment exactly if each two of them do.
(define-fun leg-sees
    ((x Real) (t Real) (u Real) (r Real) (t0 Real) (x0 Real) (t1 Real) (x1 Real)) Bool
  (let ((v (velocity t0 x0 t1 x1)))
    (and (<= t0 u) (<= t t1)
         (line-sees x t0 t1 r t0 x0 v)
         (line-sees x t u r t0 x0 v))))

; The same position as x, written m laps further back.
(define-fun laps-back ((x Real) (m Int)) Real
  (ite is-segment x (- x (* (to_real m) length))))
